"""The pieces that charts are drawn from: text, ticks, scales and a frame with labelled axes."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

WIDTH, HEIGHT = 560, 340
INK, FAINT, GRID = "#1c2733", "#5b6876", "#e3e8ed"
# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444")
CHARACTER_WIDTH = 7.0
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def plain(words: str) -> str:
    """Any text, made safe inside an element or an attribute."""
    return escape(_NOT_XML.sub(" ", words))


def document(parts: Sequence[str], title: str, width: float = WIDTH, height: float = HEIGHT) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" role="img" aria-label="{plain(title)}" '
        f'font-family="system-ui, Segoe UI, Helvetica, Arial, sans-serif" font-size="12">'
        f"{box(0, 0, width, height, '#fff')}{''.join(parts)}</svg>"
    )


def text(
    x: float, y: float, words: str, anchor: str = "start", colour: str = INK, more: str = ""
) -> str:
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}" {more}>'
        f"{plain(words)}</text>"
    )


def upright(x: float, y: float, words: str) -> str:
    return text(x, y, words, "middle", more=f'transform="rotate(-90 {x:.1f} {y:.1f})"')


def heading(title: str) -> str:
    return text(12, 20, shortened(title, 70), more='font-size="14" font-weight="600"')


def box(x: float, y: float, width: float, height: float, colour: str, tip: str = "") -> str:
    return (
        f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
        f'fill="{colour}">{tip and f"<title>{plain(tip)}</title>"}</rect>'
    )


def rule(x1: float, y1: float, x2: float, y2: float, colour: str = GRID, more: str = "") -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}" {more}/>'


def shortened(words: str, most: int) -> str:
    return words if len(words) <= most else words[: most - 1] + "…"


@dataclass(frozen=True)
class Scale:
    """Maps values from `low` to `high` onto the pixels from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self) -> list[tuple[float, str]]:
        """Round values in the range, as (pixel, label)."""
        step = _round_step(self.high - self.low)
        first, last = math.ceil(self.low / step - 1e-6), math.floor(self.high / step + 1e-6)
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        style = f",.{decimals}f" if 1e-4 <= step < 1e7 else ".6g"
        values = [count * step for count in range(first, last + 1)]
        return [(self(value), format(value, style).replace("-", "−")) for value in values]


def span(values: Sequence[float] | np.ndarray, rounded: bool = True) -> tuple[float, float]:
    """A range that holds the finite values and is never empty, out to round numbers if asked."""
    finite = np.asarray(values, dtype=float)
    finite = finite[np.isfinite(finite)]
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 1.0)
    if high - low <= max(1e-9 * abs(high), 1e-200):
        margin = 0.05 * abs(high) if abs(high) > 1e-100 else 1.0
        low, high = (low - margin if low else 0.0), high + margin
    if not rounded:
        return low, high
    step = _round_step(high - low)
    return math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step


def _round_step(extent: float) -> float:
    power = 10.0 ** math.floor(math.log10(extent / 7))
    return next(size * power for size in (1, 2, 5, 10) if extent / (size * power) <= 7.001)


def axes(x: Scale, y: Scale, x_label: str, y_label: str, grid: bool = True) -> list[str]:
    parts = []
    for at, label in y.ticks():
        parts.append(rule(x.start, at, x.end, at) if grid else "")
        parts.append(text(x.start - 6, at + 4, label, "end", FAINT))
    for at, label in x.ticks():
        parts.append(rule(at, y.start, at, y.start + 4, FAINT))
        parts.append(text(at, y.start + 17, label, "middle", FAINT))
    return [
        *parts,
        rule(x.start, y.start, x.end, y.start, FAINT),
        text((x.start + x.end) / 2, y.start + 36, shortened(x_label, 70), "middle"),
        upright(18, (y.start + y.end) / 2, shortened(y_label, 46)),
    ]


def left_margin(low: float, high: float) -> float:
    """Room for a vertical axis's label and its widest tick."""
    return 38 + CHARACTER_WIDTH * max(len(label) for _, label in Scale(low, high, 0, 1).ticks())
