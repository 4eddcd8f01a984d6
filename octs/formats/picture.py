"""A shaded picture of a device at rest in the water, as SVG around an embedded PNG."""

import base64
from collections.abc import Mapping
from itertools import cycle, product

import numpy as np

from octs.common.arrays import Floats
from octs.formats import svg
from octs.formats.raster import nearest_faces, png

_WIDTH, _HEIGHT, _MARGIN, _PIXELS = 560, 400, 26, 2
_PAINTS = ("#f2b632", "#e8743b", "#8d9aa8", "#6fb07f", "#c98bb9", "#d9d2bf")
_SEA = np.array([70.0, 150.0, 205.0])
_TURN, _TILT = np.radians(28.0), np.radians(20.0)
_RIGHT = np.array([np.cos(_TURN), -np.sin(_TURN), 0.0])
_TOWARD = np.array([-np.sin(_TURN) * np.cos(_TILT), -np.cos(_TURN) * np.cos(_TILT), np.sin(_TILT)])
# Rows: right, down and toward the eye.
_VIEW = np.array([_RIGHT, np.cross(_RIGHT, _TOWARD), _TOWARD])
_LIGHT = np.array([-0.55, -0.35, 0.76])
_MOST_LABELS = 3
_RING = f'fill="#fff" stroke="{svg.INK}" stroke-width="2"'


def picture(bodies: Mapping[str, Floats], marks: Mapping[str, Floats], heading: float) -> str:
    """`bodies` are facets, (n, 4, 3), `marks` points, and `heading` the waves' direction in rad."""
    quads = np.concatenate(list(bodies.values()))
    low, high = quads.min(axis=(0, 1)), quads.max(axis=(0, 1))
    middle, size = (low + high) / 2, float(np.max(high - low))
    reach = (high - low)[:2] / 2 + 0.22 * size
    sea = np.array([[*(middle[:2] + reach * way), 0.0] for way in product((-1, 1), repeat=2)])
    extent = np.vstack([quads.reshape(-1, 3), sea]) @ _VIEW[:2].T
    room = np.array([_WIDTH - 2 * _MARGIN, _HEIGHT - 3 * _MARGIN])
    scale = float(np.min(room / np.ptp(extent, axis=0)))
    shift = [*(_MARGIN + room / 2 - scale * (extent.min(axis=0) + extent.max(axis=0)) / 2), 0]

    def placed(points: Floats) -> Floats:
        return scale * points @ _VIEW.T + shift

    paints = dict(zip(bodies, cycle(_PAINTS)))
    colours = np.repeat(
        [list(bytes.fromhex(p[1:])) for p in paints.values()],
        [len(q) for q in bodies.values()],
        axis=0,
    )
    pixels = _shaded(
        quads, colours, _PIXELS * placed(quads), _PIXELS * placed(sea[None, [0, 1, 3, 2]])
    )
    image = base64.b64encode(png(pixels)).decode()
    parts = [f'<image width="{_WIDTH}" height="{_HEIGHT}" href="data:image/png;base64,{image}"/>']
    for name, point in marks.items():
        x, y, _ = placed(point)
        parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4" {_RING}/>')
        if len(marks) <= _MOST_LABELS:
            halo = 'stroke="#fff" stroke-width="3" paint-order="stroke"'
            parts.append(svg.text(x + 8, y + 4, svg.shortened(name, 24), more=halo))
    for row, (name, paint) in enumerate(list(paints.items())[: len(_PAINTS)]):
        parts += [
            svg.box(12, 12 + 18 * row, 11, 11, paint),
            svg.text(28, 22 + 18 * row, svg.shortened(name, 24)),
        ]
    parts += [*_scale_bar(scale), *_wave_arrow(heading)]
    return svg.document(parts, "The device at rest", _WIDTH, _HEIGHT)


def _triangles(quads: Floats) -> Floats:
    return quads[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)


def _shaded(quads: Floats, colours: np.ndarray, on_screen: Floats, sea: Floats) -> Floats:
    width, height = _PIXELS * _WIDTH, _PIXELS * _HEIGHT
    normals = np.cross(quads[:, 2] - quads[:, 0], quads[:, 3] - quads[:, 1])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    # A mesh that is open at the waterline shows the inside of its faces.
    normals *= np.where(normals @ _TOWARD < 0, -1, 1)[:, None]
    light = 0.62 + 0.28 * (normals @ _LIGHT) + 0.16 * (normals @ _TOWARD)
    index, nearness = nearest_faces(_triangles(on_screen), width, height)
    hit, face = index >= 0, index // 2
    pixels = np.where(hit[..., None], (colours * light[:, None])[face], 255.0)

    facing, near = np.where(hit[..., None], normals[face], 0.0), np.where(hit, nearness, -1e9)
    for axis in (0, 1):
        crease = (facing * np.roll(facing, 1, axis)).sum(axis=2) < 0.8
        edge = (crease | (abs(near - np.roll(near, 1, axis)) > 25)) & (hit | np.roll(hit, 1, axis))
        pixels[edge] = 0.3 * pixels[edge] + 25

    surface, _ = nearest_faces(_triangles(sea), width, height)
    # The plane's nearness is linear in the pixel, so it is known beyond the patch that is drawn.
    plane = np.linalg.solve(np.c_[sea[0, :3, :2], np.ones(3)], sea[0, :3, 2])
    level = plane[0] * np.arange(width) + plane[1] * np.arange(height)[:, None] + plane[2]
    tint = np.where(hit, 0.36 * (nearness < level - 0.01), 0.16 * (surface >= 0))[..., None]
    return (1 - tint) * pixels + tint * _SEA


def _scale_bar(scale: float) -> list[str]:
    power = 10.0 ** np.floor(np.log10(120 / scale))
    length = max(step * power for step in (1, 2, 5) if step * power * scale <= 120.001)
    right, foot = _WIDTH - 16, _HEIGHT - 14
    return [
        svg.rule(right - length * scale, foot, right, foot, svg.INK, 'stroke-width="2"'),
        svg.text(right - length * scale / 2, foot - 6, f"{length:g} m", "middle"),
    ]


def _wave_arrow(heading: float) -> list[str]:
    x, y = _VIEW[:2] @ [np.cos(heading), np.sin(heading), 0.0]
    turn = f"translate(84 {_HEIGHT - 22}) rotate({np.degrees(np.arctan2(y, x)):.1f})"
    pen = f'fill="none" stroke="{svg.COLOURS[0]}" stroke-width="2"'
    arrow = f'<path d="M-20 0H20M13 -4L20 0L13 4" transform="{turn}" {pen}/>'
    return [arrow, svg.text(14, _HEIGHT - 18, "Waves")]
