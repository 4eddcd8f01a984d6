"""Autosave. Each window keeps a copy of its unsaved work under a lock; a copy whose lock has no
living owner is what a crash left behind."""

import json
import uuid
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from octs.common.errors import OctsError
from octs.common.files import read_text, write_text
from octs.gui.preferences import config_folder
from octs.gui.session import Session
from octs.model.model import Model

_QUIET_MS = 1000


def _folder() -> Path:
    return config_folder() / "recovery"


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale when its process has gone, however old or new
    return lock


class Autosave(QObject):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.copy = _folder() / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_for(self.copy)
        self._timer = QTimer(self, singleShot=True, interval=_QUIET_MS)
        self._timer.timeout.connect(self.write)
        session.model_changed.connect(self._timer.start)
        self._timer.start()

    def write(self) -> bool:
        """Whether the unsaved work, if there is any, is now safe."""
        if self._session.history.isClean():
            self.discard()
            return True
        model = self._session.model
        record = {
            "text": model.text(),
            "path": model.path and str(model.path.absolute()),
            "directory": str(model.directory),
            "unpacked": model.unpacked,
        }
        try:
            _folder().mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_text(self.copy, json.dumps(record))
        except (OSError, OctsError) as error:
            self._session.tell(f"Autosave failed, so save your work soon: {error}")
            return False
        return True

    def discard(self) -> None:
        self._timer.stop()
        with suppress(OSError):
            self.copy.unlink()
        self._lock.unlock()


@dataclass(frozen=True)
class Orphan:
    """Unsaved work from a window that crashed. Its lock keeps other windows from offering it."""

    model: Model
    copy: Path
    lock: QLockFile

    def discard(self) -> None:
        with suppress(OSError):
            self.copy.unlink()
        self.lock.unlock()


def next_orphan() -> Orphan | None:
    for copy in sorted(_folder().glob("[0-9a-f]*.json")):
        if (lock := _lock_for(copy)).tryLock(0):
            with suppress(OctsError, ValueError, KeyError, TypeError):
                record = json.loads(read_text(copy))
                model = Model.parse(record["text"], record["path"] and Path(record["path"]))
                home = Path(record["directory"])
                return Orphan(
                    replace(model, directory=home, unpacked=record["unpacked"]), copy, lock
                )
            lock.unlock()
    return None
