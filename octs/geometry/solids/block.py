"""A box whose edges lie along the axes."""

import math
from dataclasses import dataclass

import numpy as np

from octs.common.arrays import Floats, Point, point
from octs.geometry.skin import Skin, gauss
from octs.geometry.solids.base import Solid
from octs.geometry.solids.quads import grid_quads

FACES = tuple((axis, side) for axis in range(3) for side in (-1, 1))


@dataclass(frozen=True)
class Block(Solid):
    size: Point
    centre: Point = (0.0, 0.0, 0.0)

    def placed(self, offset: Point, scale: float = 1.0) -> "Block":
        centre = np.multiply(self.centre, scale) + offset
        return Block(point(np.multiply(self.size, scale)), point(centre))

    def bounds(self) -> Floats:
        return np.add(self.centre, np.outer([-0.5, 0.5], self.size))

    def skin(self, level: float = math.inf, count: int = 12) -> Skin:
        low, high = self.bounds()
        if level <= low[2]:
            return Skin.joined([])
        faces = FACES if high[2] < level else FACES[:-1]
        high[2] = min(high[2], level)
        wet = Block(point(high - low), point((high + low) / 2))
        return Skin.joined(wet.face(axis, side, count) for axis, side in faces)

    def face(self, axis: int, side: int, count: int = 12) -> Skin:
        """The face whose normal is `side` (±1) times the unit vector along `axis`."""
        t, weights = gauss(min(count, 64))
        area = math.prod(self.size) / self.size[axis] * np.outer(weights, weights).ravel()
        points = self._grid(axis, side, t, t).reshape(-1, 3)
        return Skin(points, np.outer(area, side * np.eye(3)[axis]))

    def _grid(self, axis: int, side: int, u: Floats, v: Floats) -> Floats:
        unit = np.full((len(u), len(v), 3), side / 2)
        unit[..., (axis + 1) % 3], unit[..., (axis + 2) % 3] = side * (u[:, None] - 0.5), v - 0.5
        return np.add(self.centre, unit * self.size)

    def distance(self, points: Floats) -> Floats:
        return box_distance(np.abs(points - self.centre) - np.divide(self.size, 2))

    def facets(self) -> Floats:
        steps = [np.linspace(0, 1, 1 + math.ceil(8 * side / max(self.size))) for side in self.size]
        grids = [self._grid(a, side, steps[(a + 1) % 3], steps[(a + 2) % 3]) for a, side in FACES]
        return np.vstack([grid_quads(grid) for grid in grids])


def box_distance(beyond: Floats) -> Floats:
    """Signed distance, from how far points lie beyond each pair of faces, (n, pairs)."""
    return np.linalg.norm(np.maximum(beyond, 0), axis=1) + np.minimum(beyond.max(axis=1), 0)
