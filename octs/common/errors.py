"""The errors that OCTS raises on purpose. Anything else that escapes is a bug."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any, Self


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input, and as much as is known of where.

    `key` is a path into the model file, such as `("bodies", "buoy", "shape", "radius")`.
    """

    cause: str
    file: str | None = None
    line: int | None = None
    key: tuple[str | int, ...] = ()

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else ""]))
        key = "".join(f"[{k}]" if isinstance(k, int) else f".{k}" for k in self.key)[1:]
        return ": ".join(filter(None, [place, key, self.cause]))


class OctsError(Exception):
    """Input that OCTS can't use. The message names the file, the place and the cause."""

    faults: tuple[Fault, ...]

    def __init__(
        self,
        cause: str,
        *,
        file: str | PathLike[str] | None = None,
        line: int | None = None,
        key: tuple[str | int, ...] = (),
    ) -> None:
        super().__init__(cause)
        self.faults = (Fault(cause, None if file is None else str(file), line, key),)

    @classmethod
    def of(cls, faults: Iterable[Fault]) -> Self:
        """One error that reports several faults."""
        faults = tuple(faults)
        error = cls(faults[0].cause)
        error.faults = faults
        return error

    def at(self, *key: str | int) -> Self:
        """The same error, tied to a place in the model unless it already has one."""
        return self.of(replace(fault, key=fault.key or key) for fault in self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))

    def __reduce__(self) -> tuple[Any, ...]:
        # Errors cross from worker processes with their places intact.
        return type(self).of, (self.faults,)


class Cancelled(Exception):
    """The listener to a long job asked it to stop."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest right one, or the choices."""
    names = list(known)
    by_lower = {name.lower(): name for name in names}
    if close := difflib.get_close_matches(word.lower()[:100], by_lower, n=1):
        return f"Did you mean '{by_lower[close[0]]}'?"
    if not names:
        return "There are none to choose from."
    return f"Choose from: {', '.join(names[:20])}{'…' if len(names) > 20 else '.'}"


def node_key(section: str, name: str, *inner: str) -> tuple[str, ...]:
    """The place in the file of a node, given its name, a copy's ("raft[2]") or a motion's."""
    return (section, name.partition(".")[0].partition("[")[0], *inner)
