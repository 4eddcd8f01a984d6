"""The influence of panels on points, at any frequency, folded by the device's symmetry.

Shapes: m points; e copies of a sector of n panels; f systems of equations; r right-hand sides.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from octs.common import progress
from octs.common.arrays import Floats
from octs.geometry.panels.panels import Panels
from octs.hydro.green import WaveTerm
from octs.hydro.lookup import Axis, refined, spreader
from octs.hydro.rankine import Rankine
from octs.hydro.seabed import Seabed

# Rows are worked a few at a time, so that the scratch arrays stay in the processor's cache.
_PAIRS_AT_ONCE = 20_000
_UP = np.array([1.0, 1.0, -1.0])


@dataclass(frozen=True, eq=False)
class Sources:
    """panels: all e·n. folds: (f, e), the copies' weights. velocities: (f, n, r), into the water.

    The velocities' precision, single or double, is that of the equations.
    """

    panels: Panels
    folds: Floats
    velocities: NDArray


class Influence:
    """∫∂G/∂n over each panel, and ∫G·velocity over them all, as seen from `points`."""

    def __init__(
        self, points: Floats, sources: Sources, depth: float, highest_wavenumber: float
    ) -> None:
        self._sources, self._real = sources, sources.velocities.dtype
        self._grid = grid = _Grid(points, sources.panels.centres, depth, highest_wavenumber)
        systems, count, columns = sources.velocities.shape
        self._folds = sources.folds.astype(np.float32)
        self._rising = sources.panels.vectors[:count, 2].astype(np.complex64)
        self._flows = (sources.panels.areas[:count, None] * sources.velocities).astype(np.complex64)

        # Index 0 is for finite frequencies, where the image in the surface adds; 1 subtracts it.
        self._double = np.empty((2, systems, len(points), count), self._real)
        self._single = np.empty((2, systems, len(points), columns), self._real)
        self._singular = np.empty(self._double.shape[1:], self._real)
        self._chunks = []
        rankine, step = Rankine(sources.panels), max(4, _PAIRS_AT_ONCE // len(sources.panels))
        for start in range(0, len(points), step):
            progress.report("Preparing the panels", start, len(points))
            rows = slice(start, start + step)
            self._add_rankine(rows, points[rows], rankine, depth)
            self._chunks.append(
                (rows, grid.locate(points[rows], sources.panels, len(self._folds.T)))
            )
        # In deep water the wave term is (∂W/∂Z)/K − 2/r₁, so it needs no column of its own in the
        # tables once the steady part is taken off here.
        self._deep = math.isinf(depth)
        if self._deep:
            image = [grid.image_table()]
            for rows, pairs in self._chunks:
                value = self._folded(pairs.terms(image, self._rising)[0])
                self._single[0, :, rows] -= (value @ self._flows).real

    def _add_rankine(self, rows: slice, at: Floats, rankine: Rankine, depth: float) -> None:
        panels, folds = self._sources.panels, self._sources.folds

        def folded(matrix: Floats) -> Floats:
            return (folds @ matrix.reshape(len(at), folds.shape[1], -1)).swapaxes(0, 1)

        direct, image = rankine(at), rankine(at * _UP)
        if math.isfinite(depth):
            direct += rankine(at * _UP - [0, 0, 2 * depth])
        for index, (single, double) in enumerate((direct + image, direct - image)):
            self._single[index, :, rows] = folded(single) @ self._sources.velocities
            self._double[index, :, rows] = folded(double)
        # The wave term's vertical slope holds 2K/r₁, which one point can't integrate nearby.
        (x, y, z), (u, v, w) = at.T[..., None], panels.centres.T
        apart = np.sqrt((x - u) ** 2 + (y - v) ** 2 + np.minimum(z + w, -self._grid.top) ** 2)
        missed = np.where(apart < 3 * panels.lengths, image[0] - panels.areas / apart, 0.0)
        self._singular[:, rows] = folded(2 * missed * panels.normals[:, 2])

    def __call__(self, deep_wavenumber: float) -> tuple[NDArray, NDArray]:
        """The double layer, (f, m, n), and the single, (f, m, r), for K = ω²/g, even infinite."""
        infinite, kind = math.isinf(deep_wavenumber), np.result_type(self._real, np.complex64)
        single, steady = self._single[int(infinite)].astype(kind), self._double[int(infinite)]
        if infinite and self._deep:
            return steady.astype(kind), single
        double = np.empty(steady.shape, kind)
        tables = self._grid.tables(deep_wavenumber)
        flows = self._flows / np.float32(deep_wavenumber) if self._deep else self._flows
        strength = self._real.type(0.0 if infinite else deep_wavenumber)
        for rows, pairs in self._chunks:
            value, slope = pairs.terms(tables, self._rising)
            single[:, rows] += self._folded(value) @ flows
            double[:, rows] = self._folded(slope)
            double.real[:, rows] += steady[:, rows] + strength * self._singular[:, rows]
        return double, single

    def _folded(self, terms: NDArray) -> NDArray:
        flat = np.ascontiguousarray(terms).view(np.float32).reshape(len(terms), -1)
        return (self._folds @ flat).view(np.complex64).reshape(-1, *terms.shape[1:])


@dataclass(frozen=True, eq=False)
class _Pairs:
    """Where some points and all the panels, (e, points, n), fall in the tables.

    `radial` is each panel's area vector along the line from the point; `above`, the sign of its
    height over the point.
    """

    spreaders: list[Any]
    radial: NDArray
    above: NDArray

    def terms(self, tables: list[NDArray], rising: NDArray) -> tuple[NDArray, NDArray]:
        """The tables' last column, and the tabulated part of ∂G/∂n times the panel's area."""
        terms, *others = (
            (spread @ table).view(np.complex64).reshape(*self.radial.shape, -1)
            for spread, table in zip(self.spreaders, tables, strict=True)
        )
        for other in others:
            other[..., 1] *= self.above
            terms += other
        return terms[..., -1], terms[..., 0] * self.radial + terms[..., 1] * rising


class _Grid:
    """The distances at which the part of G that depends on frequency is tabulated."""

    def __init__(self, points: Floats, centres: Floats, depth: float, wavenumber: float) -> None:
        both = np.vstack([points, centres])
        reach, draft = float(np.hypot(*np.ptp(both[:, :2], axis=0))), -both[:, 2].min()
        self.top = max(-points[:, 2].max() - centres[:, 2].max(), 1e-3 / wavenumber)
        step = max(0.2 / wavenumber, reach / 6000)
        self._radii = Axis(reach, min(self.top, 1 / wavenumber), step)
        self._axes = [Axis(2 * draft - self.top, self.top)]
        self._heights = -self.top - self._axes[0].nodes
        self._wave_term, self._seabed = WaveTerm(self._radii.nodes, self._heights), None
        if math.isfinite(depth):
            self._axes.append(Axis(draft, draft / 2))
            self._seabed = Seabed(depth, self._radii.nodes, self._heights, self._axes[1].nodes)

    def locate(self, points: Floats, panels: Panels, copies: int) -> _Pairs:
        x, y, z = panels.centres.T.reshape(3, copies, 1, -1)
        nx, ny, _ = panels.vectors.T.reshape(3, copies, 1, -1)
        dx, dy = x - points[:, :1], y - points[:, 1:2]
        radius = np.sqrt(dx * dx + dy * dy)
        radial = (dx * nx + dy * ny) / np.maximum(radius, 1e-12)
        across = self._radii.locate(radius)
        rise = z[0] - points[:, 2:]
        heights = (np.maximum(-self.top - z[0] - points[:, 2:], 0.0), abs(rise))
        spreaders = [
            spreader(across, axis.locate(values), (self._radii.count, axis.count))
            for axis, values in zip(self._axes, heights, strict=False)
        ]
        return _Pairs(spreaders, radial.astype(np.float32), np.sign(rise).astype(np.int8))

    def tables(self, deep_wavenumber: float) -> list[NDArray]:
        """The slopes in R and in height, then the value if there is a sea bed."""
        if not self._seabed:
            return [refined(self._wave_term(deep_wavenumber)[..., 1:], self._radii, self._axes[0])]
        tables = list(self._seabed(deep_wavenumber))
        if math.isfinite(deep_wavenumber):
            tables[0] += self._wave_term(deep_wavenumber)
        return [
            refined(np.roll(table, -1, axis=2), self._radii, axis)
            for table, axis in zip(tables, self._axes, strict=True)
        ]

    def image_table(self) -> NDArray:
        """2/r₁, laid out as a vertical slope."""
        return refined(self._wave_term.image[..., None] * [0, 1], self._radii, self._axes[0])
