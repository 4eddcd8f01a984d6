"""The wet outline of solids of revolution that share an axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from octs.common.arrays import Floats
from octs.geometry.solids import Edge, Lathe, Line
from octs.geometry.solids.edges import ENDS, below

# A bend of this many radians counts as a whole corner, and a gentler one as part of a corner.
_CORNER = 0.8


@dataclass(frozen=True)
class Stretch:
    """A wet edge of solid number `solid`. `sharpness`, 0 to 1, is that of its start and end."""

    edge: Edge
    solid: int
    sharpness: tuple[float, float]


def wet_outline(lathes: Sequence[Lathe], depth: float, tolerance: float) -> list[Stretch]:
    """The edges below still water, less what lies on the sea bed or against another solid."""
    wet = [
        (part, solid)
        for solid, lathe in enumerate(lathes)
        for edge in lathe.edges
        if (part := below(edge, 0.0))
        and (z := part.at(ENDS)[:, 1]).min() < -tolerance
        and z.max() > tolerance - depth
    ]
    if len(lathes) > 1 and wet:
        ends = np.vstack([edge.at(ENDS) for edge, _ in wet])
        wet = [(part, n) for edge, n in wet for part in _cut(edge, ends, tolerance, tolerance)]
        middles = np.vstack([edge.at(np.array([0.5])) for edge, _ in wet])
        solids = np.array([solid for _, solid in wet])
        shared = _nearest_other(middles, solids) < tolerance
        wet = [item for item, hidden in zip(wet, shared, strict=True) if not hidden]
    return _with_sharpness(wet, tolerance) if wet else []


def _nearest_other(points: Floats, solids: Floats) -> Floats:
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    return np.where(solids[:, None] == solids, np.inf, apart).min(axis=1)


def aligned(outline: list[Stretch], gap: float) -> list[Stretch]:
    """Cut opposite each corner within `gap`, so that a thin wall's two sides get like panels."""
    corners = [s.edge.at(ENDS)[end] for s in outline for end in (0, 1) if s.sharpness[end] > 0.5]
    result = []
    for stretch in outline:
        parts = _cut(stretch.edge, np.reshape(corners, (-1, 2)), gap, gap / 100)
        sharp = [stretch.sharpness[0], *[1.0] * (len(parts) - 1), stretch.sharpness[1]]
        result += [
            Stretch(part, stretch.solid, ends)
            for part, ends in zip(parts, pairwise(sharp), strict=True)
        ]
    return result


def _cut(edge: Edge, points: Floats, within: float, shortest: float) -> list[Edge]:
    """A straight edge, cut abreast of the `points` that lie `within` a distance of it."""
    if not isinstance(edge, Line):
        return [edge]
    start, run = np.array(edge.start), np.subtract(edge.end, edge.start)
    length = float(np.hypot(*run))
    along = (points - start) @ run / length
    off = abs((points - start) @ [run[1], -run[0]]) / length
    cuts = [0.0]
    for at, away in sorted(zip(along[off < within], off[off < within], strict=True)):
        if min(at - cuts[-1], length - at) > max(shortest, away / 2):
            cuts.append(at)
    return [edge.between(a / length, b / length) for a, b in pairwise([*cuts, length])]


def _with_sharpness(wet: list[tuple[Edge, int]], tolerance: float) -> list[Stretch]:
    ends = np.array([edge.at(ENDS) for edge, _ in wet])
    tangents = np.array([edge.tangent(ENDS) for edge, _ in wet])
    heading = np.arctan2(tangents[..., 1], tangents[..., 0])
    solids = np.array([solid for _, solid in wet])
    # The waterline and the sea bed are mild corners; the axis is none.
    sharpness = np.where(ends[..., 0] < tolerance, 0.0, 0.5)
    meets = np.linalg.norm(ends[:, None, 1] - ends[:, 0], axis=2) < tolerance
    for before, after in zip(*np.nonzero(meets), strict=True):
        bend = abs((heading[after, 0] - heading[before, 1] + np.pi) % (2 * np.pi) - np.pi)
        # Where two solids meet, their velocities may differ, which is as sharp as a corner.
        sharp = min(1.0, (bend / _CORNER) ** 2 + (solids[before] != solids[after]))
        sharpness[before, 1] = sharpness[after, 0] = sharp
    return [
        Stretch(edge, solid, (float(first), float(last)))
        for (edge, solid), (first, last) in zip(wet, sharpness, strict=True)
    ]
