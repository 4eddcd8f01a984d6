"""What a plot shows, as plain data. Labels are plain text, with units in brackets; NaN is a gap."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from octs.common.arrays import Floats

# An index into the theme's series, or the name of one of its colours, such as "muted".
Colour = int | str
Rows = Iterator[Sequence[object]]


def floats(values: ArrayLike | Sequence) -> Floats:
    """None and infinity become NaN."""
    array = np.asarray(values, dtype=float)
    return np.where(np.isfinite(array), array, np.nan)


def name_and_unit(label: str) -> tuple[str, str]:
    name, bracket, unit = label.rpartition(" (")
    return (name, unit[:-1]) if bracket and unit.endswith(")") else (label, "")


@dataclass(frozen=True, eq=False)
class Line:
    """A "marked" line has a dot at each point, and "dots" has no line.

    A "backdrop" is a shaded area behind the rest, on an axis of its own that takes its label.
    `faint` pushes a line back, and `weights`, from 0 to 1, size its dots.
    """

    label: str
    x: ArrayLike | Sequence[float | None]
    y: ArrayLike | Sequence[float | None]
    style: Literal["solid", "dashed", "marked", "dots", "backdrop"] = "solid"
    colour: Colour | None = None
    faint: bool = False
    weights: ArrayLike | None = None


@dataclass(frozen=True, eq=False)
class Chart:
    """`marks` are vertical rules, each with its text. A range that is None fits the lines.

    `phases` are in degrees, and a line of them is broken where it wraps round.
    """

    lines: Sequence[Line]
    x_label: str
    y_label: str
    marks: Sequence[tuple[float, str]] = ()
    marks_label: str = ""
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    phases: bool = False
    log_y: bool = False
    from_zero: bool = False

    def title_of(self, index: int) -> str:
        """A line's label, with its unit."""
        line, unit = self.lines[index], name_and_unit(self.y_label)[1]
        if line.label and unit and line.style != "backdrop":
            return f"{line.label} ({unit})"
        return line.label or self.y_label

    def table(self) -> tuple[list[str], Rows]:
        """A column for each line, after a column of x wherever that changes."""
        header: list[str] = []
        columns: list[Floats] = []
        x = None
        for index, line in enumerate(self.lines):
            if x is None or not np.array_equal(x, floats(line.x), equal_nan=True):
                header.append(self.x_label)
                columns.append(x := floats(line.x))
            header.append(self.title_of(index))
            columns.append(floats(line.y))
        return header, zip_longest(*columns)


@dataclass(frozen=True, eq=False)
class Bars:
    """Level bars, the first at the top. Each may have a note beside its value, and a colour."""

    labels: Sequence[str]
    values: ArrayLike | Sequence[float | None]
    value_label: str
    notes: Sequence[str] = ()
    colours: Sequence[Colour] = ()
    faint: Sequence[bool] = ()

    def table(self) -> tuple[list[str], Rows]:
        header = ["Name", self.value_label, *(["Note"] if self.notes else [])]
        columns = [self.labels, floats(self.values), *([self.notes] if self.notes else [])]
        return header, zip(*columns, strict=True)


@dataclass(frozen=True, eq=False)
class HeatMap:
    """values: (len(y), len(x)), at rising `x` and `y`. `ringed` is one cell's (row, column)."""

    x: ArrayLike
    y: ArrayLike
    values: ArrayLike | Sequence[Sequence[float | None]]
    x_label: str
    y_label: str
    value_label: str
    ringed: tuple[int, int] | None = None

    def table(self) -> tuple[list[str], Rows]:
        x, y = np.meshgrid(floats(self.x), floats(self.y))
        rows = zip(x.ravel(), y.ravel(), floats(self.values).ravel(), strict=True)
        return [self.x_label, self.y_label, self.value_label], rows


Figure = Chart | Bars | HeatMap


def extent(values: Floats, margin: float = 0.0) -> tuple[float, float]:
    """A range that is never empty. Its margin does not cross zero."""
    known = values[np.isfinite(values)]
    low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 0.0)
    if high - low <= 1e-9 * max(abs(low), abs(high)):
        return (low - abs(low) / 10, high + abs(high) / 10) if low else (0.0, 1.0)
    pad = margin * (high - low)
    return (max(low - pad, 0.0) if low >= 0 else low - pad), high + pad


def cell_edges(centres: Floats) -> Floats:
    """(n + 1,): half-way between the centres."""
    if len(centres) == 1:
        return centres[0] + np.array([-0.5, 0.5]) * (min(abs(centres[0]), 1.0) or 1.0)
    middles = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])
