"""The direct boundary-element method, in units where gravity and density are 1.

Green's identity is met at one point of each panel. At the irregular frequencies that leaves the
potential undetermined, so the identity is also asked to hold at points of the waterplane inside
the hulls, and the whole is solved by least squares.
"""

import math

import numpy as np
from numpy.typing import NDArray

from octs.common.arrays import Complexes, Floats
from octs.geometry.panels.panels import Panels
from octs.geometry.panels.symmetry import Symmetry
from octs.geometry.panels.waterplane import clearance, scattered, sheltered
from octs.hydro.influence import Influence, Sources
from octs.hydro.sample import Sample, fan_headings
from octs.waves.water import Water

_GAUGES = 8


class PanelSolver:
    """Solves `panels`, about 1 in size and centred on x = y = 0, up to a highest wavenumber.

    `centres`, (bodies, 3), are the points that the bodies rotate about.
    """

    def __init__(
        self,
        panels: Panels,
        symmetry: Symmetry,
        centres: Floats,
        depth: float,
        highest_wavenumber: float,
    ) -> None:
        self._water, self._symmetry = Water(depth, 1.0, 1.0), symmetry
        self._panels = panels = panels[symmetry.orbits.ravel()]
        self._reach = float(np.hypot(*panels.centres[:, :2].T).max())
        # Rings are few and may be far wider than a plate is thick; other systems are large.
        self._real = np.float64 if symmetry.rings else np.float32
        self._velocities, self._mixes = _independent_motions(panels, symmetry, centres)
        inside, self._first_irregular = self._inside_points(highest_wavenumber)
        count, copies = symmetry.orbits.shape[1], symmetry.folds.shape[1]
        sources = Sources(
            panels[: count * copies], symmetry.folds, self._velocities.astype(self._real)
        )
        points = np.vstack([panels.points[:count], inside])
        gauged = np.flatnonzero(sheltered(panels[:count], panels, -3 * panels.bounds()[0, 2]))
        self._gauged = gauged[:: 1 + len(gauged) // (_GAUGES + 1)]
        self._influence = Influence(points, sources, depth, highest_wavenumber)

    def _inside_points(self, highest_wavenumber: float) -> tuple[Floats, float]:
        """Points of the sector's waterplane, and a lower bound on ω²/g of irregular frequencies."""
        panels, radian = self._panels, 1 / highest_wavenumber
        if self._symmetry.rings:
            toward = panels.centres[0, :2] / np.hypot(*panels.centres[0, :2])
            points = np.outer(np.arange(0.4 * radian, self._reach, 0.8 * radian), toward)
        else:
            points = scattered(panels, 2 * radian)
            points = points[(points[:, list(self._symmetry.mirrors)] > 0).all(axis=1)]
        room = clearance(panels, points)
        points = points[room > radian / 2]
        if not len(points):
            return np.empty((0, 3)), math.inf
        across, draft, depth = 1 / (room.max() + radian), -panels.bounds()[0, 2], self._water.depth
        # A hull that stands on the sea bed has no bottom to stiffen the sloshing inside it.
        lowest = (
            across * math.tanh(across * depth) if draft > 0.999 * depth else max(across, 1 / draft)
        )
        return np.column_stack([points, np.zeros(len(points))]), lowest

    def __call__(self, omega: float) -> Sample:
        double, single = self._influence(omega**2)
        count = double.shape[2]
        double[:, np.arange(count), np.arange(count)] -= 2 * np.pi
        # The extra equations fade in below the first irregular frequency, and leave no step.
        share = 0.0 if math.isinf(omega) else min(1.0, omega**2 / self._first_irregular)
        weight = math.sin(math.pi / 2 * max(0.0, (share - 0.3) / 0.7)) ** 2
        potentials = np.array(
            [_least_squares(*system, weight) for system in zip(double, single, strict=True)]
        )

        systems, mixes = list(self._symmetry.systems), self._mixes
        flows = (self._panels.areas[:count, None] * self._velocities)[systems]
        norms = (self._symmetry.patterns**2).sum(axis=1)[:, None, None]
        pressures = norms * flows.swapaxes(1, 2) @ potentials[systems]
        radiation = -(mixes.swapaxes(1, 2) @ pressures @ mixes).sum(axis=0)
        gauges = (potentials[:, self._gauged][systems] @ mixes).sum(axis=0)
        # The waves from other bodies would only add ripples.
        gauges *= self._panels.owners[self._gauged, None] == np.arange(len(radiation)) // 6
        fan = gauges[:0] if math.isinf(omega) else self._fan(omega, potentials[systems], flows)
        return Sample(radiation, fan.astype(np.complex64), gauges.astype(np.complex64))

    def _fan(self, omega: float, potentials: NDArray, flows: Floats) -> Complexes:
        """Excitation from the radiation potentials, by Haskind's ∫(φ·∂p/∂n − p·∂φ/∂n)."""
        k, real = float(self._water.wavenumber(omega)), self._real
        turns = k * self._reach
        count = 4 if self._symmetry.rings else 4 * math.ceil((turns + 3 * turns ** (1 / 3) + 3) / 2)
        # The opposite heading's wave is the complex conjugate, so half the circle will do.
        headings = fan_headings(count)[: count // 2]
        toward = np.stack([np.cos(headings), np.sin(headings)], axis=1).astype(real)
        centres, vectors = self._panels.centres, self._panels.vectors
        copies, size = self._symmetry.orbits.shape

        phase = toward @ (-k * centres[:, :2].T).astype(real)
        facing = toward @ (k * vectors[:, :2].T).astype(real)
        cos, sin = np.cos(phase), np.sin(phase)
        # The wave and its horizontal slope through each panel: their real parts, then imaginary.
        waves = np.array([[cos, sin * facing], [sin, -cos * facing]])
        waves = self._symmetry.patterns.astype(real) @ waves.reshape(2, 2, -1, copies, size)

        z = centres[:size, 2:]
        decay = self._water.pressure_decay(k, z)
        decay[decay < 1e-15] = 0.0  # subnormal numbers would slow the products below
        rising = k * np.tanh(k * (z + self._water.depth)) * vectors[:size, 2:]
        kind = potentials.dtype
        weights = (decay * np.array([rising * potentials - flows, potentials])).astype(kind)
        sums = (waves.swapaxes(2, 3) @ weights.view(real)).sum(axis=1).view(kind)
        even, odd = (sums @ self._mixes).sum(axis=1)
        return np.vstack([even + 1j * odd, even - 1j * odd])


def _independent_motions(
    panels: Panels, symmetry: Symmetry, centres: Floats
) -> tuple[Floats, Floats]:
    """The fewest velocities, (systems, n, r), that make up each mode, by (patterns, r, modes)."""
    arms = panels.centres - centres[panels.owners]
    modes = np.zeros((len(panels), len(centres), 6))
    normals = panels.normals
    modes[np.arange(len(panels)), panels.owners] = np.hstack([normals, np.cross(arms, normals)])
    modes = modes.reshape(*symmetry.orbits.shape, -1)
    patterns, systems = symmetry.patterns, np.array(symmetry.systems)
    parts = np.tensordot(patterns / (patterns**2).sum(axis=1, keepdims=True), modes, 1)
    spans = [
        np.linalg.svd(np.hstack(parts[systems == system]), full_matrices=False)
        for system in range(len(symmetry.folds))
    ]
    rank = max((1e-7 * np.linalg.norm(modes[0]) < span.S).sum() for span in spans)
    velocities = np.array([span.U[:, :rank] for span in spans])
    return velocities, velocities[systems].swapaxes(1, 2) @ parts


def _least_squares(matrix: NDArray, known: NDArray, weight: float) -> NDArray:
    """Solve a square system with a few more rows of `weight`, for the cost of one LU."""
    from scipy.linalg import get_lapack_funcs

    count = matrix.shape[1]
    factorise, solve = get_lapack_funcs(("getrf", "getrs"), (matrix,))
    # The transpose is in Fortran's order already, so it is factorised where it lies.
    factors, pivots, _ = factorise(matrix[:count].T, overwrite_a=True)
    square = known[:count]
    if weight and len(matrix) > count:
        reach = weight * solve(factors, pivots, matrix[count:].T)[0].T
        gram = np.eye(len(reach), dtype=reach.dtype) + reach @ reach.conj().T
        misfit = weight * known[count:] - reach @ square
        square = square + reach.conj().T @ np.linalg.solve(gram, misfit)
    return solve(factors, pivots, square, trans=1)[0]
