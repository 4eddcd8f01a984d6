"""Telling when a file has changed, so that what was read from it can be remembered."""

from collections.abc import Hashable
from pathlib import Path


def version(path: Path) -> Hashable:
    """None for a file that can't be reached, whose reader will say why."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return path.absolute(), status.st_mtime_ns, status.st_size
