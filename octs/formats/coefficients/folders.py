"""Finding a result's companion files, which Windows programs name in any letter case."""

from contextlib import suppress
from pathlib import Path


def within(folder: Path, *names: str) -> Path | None:
    """The first of `names`, each with "/" between its parts, that exists under `folder`."""
    for name in names:
        first, _, rest = name.partition("/")
        with suppress(OSError):
            alike = [path for path in folder.iterdir() if path.name.lower() == first.lower()]
            for path in sorted(alike, key=lambda path: (path.name != first, path.name)):
                if found := within(path, rest) if rest else path.is_file() and path:
                    return found
    return None


def beside(path: Path, *suffixes: str) -> Path | None:
    """The first file with the same stem and one of the suffixes."""
    return within(path.parent, *(path.stem + suffix for suffix in suffixes))
