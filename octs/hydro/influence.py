"""The influence of panels on points, at any frequency, folded by the device's symmetry."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from octs.common import progress
from octs.common.arrays import Floats
from octs.geometry.panels.panels import Panels
from octs.hydro.green import Rankine, wave_term
from octs.hydro.lookup import Axis, refined, spreader
from octs.hydro.seabed import Seabed

# Rows are worked a few at a time, so that the scratch arrays stay in the processor's cache.
_PAIRS_AT_ONCE = 30_000
_EXACT_WITHIN = 7.0
_UP = np.array([1.0, 1.0, -1.0])


@dataclass(frozen=True, eq=False)
class _Rows:
    """What a few rows need to turn tables into matrices. Arrays are (copies, rows, n)."""

    rows: slice
    by_sum: Any
    by_difference: Any
    radial: NDArray
    below: NDArray | None


class Influence:
    """∫G and ∫∂G/∂n over `sources`, e copies of n panels, seen from m `points`.

    `folds`, (f, e), weights the copies in each of f systems. Waves may be as short as `shortest`.
    """

    def __init__(
        self,
        points: Floats,
        sources: Panels,
        folds: Floats,
        depth: float,
        highest_wavenumber: float,
        real: type,
    ) -> None:
        self._folds, self._real = folds.astype(np.float32), real
        self._copies = copies = folds.shape[1]
        count = len(sources) // copies
        self._areas = sources.areas[:count].astype(np.float32)
        self._rising = sources.vectors[:count, 2].astype(np.float32)

        both = np.vstack([points, sources.centres])
        reach, draft = float(np.hypot(*np.ptp(both[:, :2], axis=0))), -both[:, 2].min()
        top = -(points[:, 2].max() + sources.centres[:, 2].max())
        self._top = near = max(top, 1e-3 / highest_wavenumber)
        self._radii = Axis(
            reach, near, min(0.2 / highest_wavenumber, max(depth / 10, reach / 3000))
        )
        self._sums = Axis(2 * draft - self._top, near)
        self._seabed = None
        if math.isfinite(depth):
            self._differences = Axis(draft, min(depth, draft) / 2)
            self._seabed = Seabed(
                depth, self._radii.nodes, -self._top - self._sums.nodes, self._differences.nodes
            )

        # Index 0 is the source with its image in the bed; 1 is its image in the surface.
        shape = (2, len(folds), len(points), count)
        self._single, self._double = np.empty(shape, real), np.empty(shape, real)
        self._singular = np.empty(shape[1:], real)
        self._chunks = []
        rankine = Rankine(sources, _EXACT_WITHIN)
        step = max(4, _PAIRS_AT_ONCE // len(sources))
        for start in range(0, len(points), step):
            progress.report("Preparing the panels", start, len(points))
            rows = slice(start, start + step)
            self._add_rankine(rows, points[rows], sources, rankine, folds, depth)
            self._chunks.append(self._located(rows, points[rows], sources))

    def _add_rankine(
        self,
        rows: slice,
        at: Floats,
        sources: Panels,
        rankine: Rankine,
        folds: Floats,
        depth: float,
    ) -> None:
        def folded(matrix: Floats) -> Floats:
            return (folds @ matrix.reshape(len(at), self._copies, -1)).swapaxes(0, 1)

        single, double = rankine(at)
        if math.isfinite(depth):
            more = rankine(at * _UP - [0, 0, 2 * depth])
            single, double = single + more[0], double + more[1]
        self._single[0, :, rows], self._double[0, :, rows] = folded(single), folded(double)
        single, double = rankine(at * _UP)
        self._single[1, :, rows], self._double[1, :, rows] = folded(single), folded(double)
        # The wave term's vertical slope holds 2K/r₁, which one point can't integrate nearby.
        (x, y, z), (u, v, w) = at.T[..., None], sources.centres.T
        apart = np.sqrt((x - u) ** 2 + (y - v) ** 2 + np.minimum(z + w, -self._top) ** 2)
        missed = np.where(apart < 3 * sources.lengths, single - sources.areas / apart, 0.0)
        self._singular[:, rows] = folded(2 * missed * sources.normals[:, 2])

    def _located(self, rows: slice, at: Floats, sources: Panels) -> _Rows:
        x, y, z = sources.centres.T.reshape(3, self._copies, 1, -1)
        nx, ny, _ = sources.vectors.T.reshape(3, self._copies, 1, -1)
        dx, dy = x - at[:, :1], y - at[:, 1:2]
        radius = np.sqrt(dx * dx + dy * dy)
        radial = ((dx * nx + dy * ny) / np.maximum(radius, 1e-12)).astype(np.float32)
        across = self._radii.locate(radius.astype(np.float32))

        def spread(axis: Axis, heights: Floats) -> Any:
            index, fraction = axis.locate(heights)
            down = (index, np.broadcast_to(fraction.astype(np.float32), radius.shape))
            return spreader(across, down, (self._radii.count, axis.count))

        by_sum = spread(self._sums, np.maximum(-self._top - z[0] - at[:, 2:], 0.0))
        if self._seabed is None:
            return _Rows(rows, by_sum, None, radial, None)
        rise = z[0] - at[:, 2:]
        sign = np.sign(rise).astype(np.float32)
        return _Rows(rows, by_sum, spread(self._differences, abs(rise)), radial, sign)

    def __call__(self, deep_wavenumber: float) -> tuple[NDArray, NDArray]:
        """The single and double layers, each (f, m, n), for K = ω²/g, which may be infinite."""
        heights = -self._top - self._sums.nodes
        kind = np.result_type(self._real, np.complex64)
        if math.isinf(deep_wavenumber):
            single = (self._single[0] - self._single[1]).astype(kind)
            double = (self._double[0] - self._double[1]).astype(kind)
            table = np.zeros((len(self._radii.nodes), len(heights), 3), dtype=complex)
        else:
            single = (self._single[0] + self._single[1]).astype(kind)
            double = (
                self._double[0] + self._double[1] + self._real(deep_wavenumber) * self._singular
            )
            double = double.astype(kind)
            table = wave_term(self._radii.nodes, heights, deep_wavenumber)
        if self._seabed:
            extra, other = self._seabed(deep_wavenumber)
            table, other = table + extra, refined(other, self._radii, self._differences)
        table = refined(table, self._radii, self._sums)

        for chunk in self._chunks:
            shape = (*chunk.radial.shape, 3)
            terms = (chunk.by_sum @ table).view(np.complex64).reshape(shape)
            if self._seabed:
                more = (chunk.by_difference @ other).view(np.complex64).reshape(shape)
                more[..., 2] *= chunk.below
                terms += more
            terms[..., 1] *= chunk.radial
            flat = terms.view(np.float32).reshape(self._copies, -1)
            terms = (self._folds @ flat).view(np.complex64).reshape(-1, *shape[1:])
            single[:, chunk.rows] += terms[..., 0] * self._areas
            double[:, chunk.rows] += terms[..., 1] + terms[..., 2] * self._rising
        return single, double
