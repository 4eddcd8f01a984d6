"""Line, bar and heat-map charts as SVG text, drawn without a window.

None and NaN are gaps. All text is escaped, so names from users' files are safe to pass.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np

from octs.common.arrays import Floats
from octs.common.numbers import figure
from octs.formats import svg
from octs.formats.svg import CHARACTER_WIDTH, COLOURS, FAINT, HEIGHT, WIDTH, Scale

Values = Sequence[Any] | np.ndarray

_RAMP = np.array([[242, 247, 251], [158, 202, 225], [49, 130, 189], [8, 48, 107]])
_MOST_DOTS = 40


@dataclass(frozen=True, eq=False)
class Line:
    label: str
    x: Values
    y: Values
    dashed: bool = False


def line_chart(lines: Sequence[Line], x_label: str, y_label: str, title: str = "") -> str:
    """Curves on shared axes, with a key if there are several. Short ones show their points."""
    points = [np.array([line.x, line.y], dtype=float) for line in lines]
    every_x, every_y = np.hstack([np.empty((2, 0)), *points])
    key, top = _key([line.label for line in lines] if len(lines) > 1 else [], 34 if title else 12)
    low, high = svg.span(every_y)
    x = Scale(*svg.span(every_x, rounded=False), svg.left_margin(low, high), WIDTH - 22)
    height = max(HEIGHT, top + 250)
    y = Scale(low, high, height - 46, top + 6)
    parts = [svg.heading(title), *key, *svg.axes(x, y, x_label, y_label)]
    for line, xy, colour in zip(lines, points, cycle(COLOURS)):
        parts += _curve(xy, x, y, colour, line.dashed)
    return svg.document(parts, title or y_label, height=height)


def bar_chart(labels: Sequence[str], values: Values, value_label: str, title: str = "") -> str:
    """One horizontal bar for each label, with its figure at the end."""
    numbers = np.array(values, dtype=float)
    names = [svg.shortened(label, 32) for label in labels]
    top, pitch = 36 if title else 12, 24
    bottom = top + pitch * len(names)
    left = 22 + CHARACTER_WIDTH * max(map(len, names), default=0)
    x = Scale(*svg.span([0.0, *numbers]), left, WIDTH - 64)
    parts = [svg.heading(title), svg.text((left + x.end) / 2, bottom + 36, value_label, "middle")]
    for at, label in x.ticks():
        parts += [svg.rule(at, top, at, bottom), svg.text(at, bottom + 16, label, "middle", FAINT)]
    for row, (name, value) in enumerate(zip(names, numbers, strict=True)):
        at, known = top + pitch * row, np.isfinite(value)
        start, end = sorted([x(0), x(value if known else 0)])
        parts += [
            svg.text(left - 8, at + 16, name, "end"),
            svg.box(start, at + 4, end - start, pitch - 8, COLOURS[0]),
            svg.text(end + 5, at + 16, figure(value) if known else "no figure", colour=FAINT),
        ]
    return svg.document(parts, title or value_label, height=bottom + 46)


def heat_map(
    x: Values,
    y: Values,
    values: Values,
    x_label: str,
    y_label: str,
    value_label: str,
    title: str = "",
) -> str:
    """Cells centred on the ascending `x` and `y`, shaded by `values`, (len(y), len(x))."""
    numbers = np.array(values, dtype=float).reshape(len(y), len(x))
    x_edges, y_edges = _edges(x), _edges(y)
    across = Scale(x_edges[0], x_edges[-1], svg.left_margin(y_edges[0], y_edges[-1]), WIDTH - 112)
    up = Scale(y_edges[0], y_edges[-1], HEIGHT - 46, 38 if title else 14)
    shade = Scale(*svg.span(numbers, rounded=False), up.start, up.end)
    parts = [svg.heading(title), '<g shape-rendering="crispEdges">']
    for row, column in np.argwhere(np.isfinite(numbers)):
        left, right = across(x_edges[column]), across(x_edges[column + 1])
        foot, head = up(y_edges[row]), up(y_edges[row + 1])
        value = numbers[row, column]
        colour = _shade((value - shade.low) / (shade.high - shade.low))
        parts.append(svg.box(left, head, right - left + 0.2, foot - head, colour, f"{value:.4g}"))
    step = (up.start - up.end) / 32
    for band in range(32):
        head = up.start - (band + 1) * step
        parts.append(svg.box(across.end + 14, head, 12, step + 0.2, _shade((band + 0.5) / 32)))
    parts.append("</g>")
    parts += [svg.text(across.end + 31, at + 4, label, colour=FAINT) for at, label in shade.ticks()]
    parts.append(svg.upright(WIDTH - 14, (up.start + up.end) / 2, svg.shortened(value_label, 46)))
    parts += svg.axes(across, up, x_label, y_label, grid=False)
    return svg.document(parts, title or value_label)


def _curve(xy: Floats, x: Scale, y: Scale, colour: str, dashed: bool) -> list[str]:
    known = np.isfinite(xy[0]) & np.isfinite(xy[1])
    after, before = np.r_[False, known[:-1]], np.r_[known[1:], False]
    path, dots = "", []
    for index in np.flatnonzero(known):
        left, top = x(xy[0, index]), y(xy[1, index])
        path += f"{'L' if after[index] else 'M'}{left:.1f} {top:.1f}"
        if len(known) <= _MOST_DOTS or not (after[index] or before[index]):
            dots.append(f'<circle cx="{left:.1f}" cy="{top:.1f}" r="2.5" fill="{colour}"/>')
    style = f'fill="none" stroke="{colour}" stroke-width="2" stroke-linejoin="round"'
    dashes = ' stroke-dasharray="6 4"' if dashed else ""
    return [f'<path d="{path}" {style}{dashes}/>', *dots]


def _key(labels: Sequence[str], top: float) -> tuple[list[str], float]:
    """The key, wrapped into rows from `top` down, and the height at which it ends."""
    parts, left = [], 12.0
    for label, colour in zip(labels, cycle(COLOURS)):
        name = svg.shortened(label, 40)
        width = 34 + CHARACTER_WIDTH * len(name)
        if left + width > WIDTH:
            left, top = 12.0, top + 18
        parts += [svg.box(left, top + 5, 14, 3, colour), svg.text(left + 19, top + 11, name)]
        left += width
    return parts, top + 20 if labels else top


def _edges(centres: Values) -> Floats:
    at = np.asarray(centres, dtype=float)
    if at[-1] <= at[0]:
        return np.linspace(*svg.span(at, rounded=False), len(at) + 1)
    between = (at[1:] + at[:-1]) / 2
    return np.r_[2 * at[0] - between[0], between, 2 * at[-1] - between[-1]]


def _shade(share: float) -> str:
    stops = np.linspace(0, 1, len(_RAMP))
    return "#" + "".join(f"{round(np.interp(share, stops, part)):02x}" for part in _RAMP.T)
