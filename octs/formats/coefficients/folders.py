"""Finding a result's companion files, which Windows programs name in any letter case."""

import os
from contextlib import suppress
from pathlib import Path


def within(folder: Path, *names: str) -> Path | None:
    """The first of `names`, each with "/" between its parts, that exists under `folder`."""
    for name in names:
        first, _, rest = name.partition("/")
        with suppress(OSError):
            # Names, not paths: the folder may hold thousands, and this runs at every edit.
            listed = os.listdir(folder)  # noqa: PTH208
            alike = [each for each in listed if each.lower() == first.lower()]
            for each in sorted(alike, key=lambda each: (each != first, each)):
                path = folder / each
                if found := within(path, rest) if rest else path.is_file() and path:
                    return found
    return None


def beside(path: Path, *suffixes: str) -> Path | None:
    """The first file with the same stem and one of the suffixes."""
    return within(path.parent, *(path.stem + suffix for suffix in suffixes))
