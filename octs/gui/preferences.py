"""What the window remembers between runs. `OCTS_CONFIG_DIR` moves it."""

import os
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

_RECENT = 10


def config_folder() -> Path:
    from platformdirs import user_config_path

    return Path(os.environ.get("OCTS_CONFIG_DIR") or user_config_path("octs", appauthor=False))


def _settings() -> QSettings:
    return QSettings(str(config_folder() / "window.ini"), QSettings.Format.IniFormat)


def remember(key: str, value: str | QByteArray) -> None:
    _settings().setValue(key, value)


def remembered_text(key: str) -> str:
    return value if isinstance(value := _settings().value(key), str) else ""


def remembered_bytes(key: str) -> QByteArray:
    return value if isinstance(value := _settings().value(key), QByteArray) else QByteArray()


def recent_files() -> list[Path]:
    """The newest first."""
    return [Path(line) for line in remembered_text("recent").splitlines() if os.path.isfile(line)]  # noqa: PTH113 (never raises)


def note_recent(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    remember("recent", "\n".join(map(str, list(paths)[:_RECENT])))
