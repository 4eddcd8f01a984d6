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
from octs.geometry.panels.waterplane import clearance, scattered
from octs.hydro.influence import Influence
from octs.hydro.sample import Sample, fan_headings
from octs.waves.water import Water

WEIGHT = 1.0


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
        self._one_axis = len(symmetry.patterns) != len(symmetry.orbits)
        self._panels = panels = panels[symmetry.orbits.ravel()]
        copies, count = symmetry.orbits.shape
        self._reach = float(np.hypot(*panels.centres[:, :2].T).max())

        # Each pattern of the modes' normal velocities, as few independent columns as span it.
        modes = _normal_velocities(panels, centres).reshape(copies, count, -1)
        self._norms = (symmetry.patterns**2).sum(axis=1)
        self._velocities, self._mixes = [], []
        for part in np.tensordot(symmetry.patterns / self._norms[:, None], modes, 1):
            columns, sizes, mix = np.linalg.svd(part, full_matrices=False)
            kept = sizes > 1e-7 * np.linalg.norm(modes[0])
            self._velocities.append(columns[:, kept])
            self._mixes.append(sizes[kept, None] * mix[kept])

        inside, self._first_irregular = self._inside_points(highest_wavenumber)
        self._influence = Influence(
            np.vstack([panels.points[:count], inside]),
            panels[: count * symmetry.folds.shape[1]],
            symmetry.folds,
            depth,
            highest_wavenumber,
            np.float64 if self._one_axis else np.float32,
        )

    def _inside_points(self, highest_wavenumber: float) -> tuple[Floats, float]:
        """Points of the sector's waterplane, and a lower bound on ω²/g of irregular frequencies."""
        panels, spacing = self._panels, 1.5 / highest_wavenumber
        if self._one_axis:
            toward = panels.centres[0, :2] / np.hypot(*panels.centres[0, :2])
            points = np.outer(np.arange(spacing / 4, self._reach, spacing / 2), toward)
        else:
            points = scattered(panels, spacing)
            points = points[(points[:, list(self._symmetry.mirrors)] > 0).all(axis=1)]
        room = clearance(panels, points)
        points = points[room > spacing / 3]
        if not len(points):
            return np.empty((0, 3)), math.inf
        lowest = max(1 / (room.max() + spacing / 2), -1 / panels.corners[..., 2].min())
        return np.column_stack([points, np.zeros(len(points))]), lowest

    def __call__(self, omega: float) -> Sample:
        single, double = self._influence(omega**2)
        count = single.shape[2]
        double[:, np.arange(count), np.arange(count)] -= 2 * np.pi
        # The extra equations fade in below the first irregular frequency, and leave no step.
        share = 0.0 if math.isinf(omega) else min(1.0, omega**2 / self._first_irregular)
        weight = WEIGHT * math.sin(math.pi / 2 * max(0.0, (share - 0.3) / 0.7)) ** 2
        areas = self._panels.areas[:count, None]
        potentials, radiation = [], 0j
        for system, velocity, mix, norm in zip(
            self._symmetry.systems, self._velocities, self._mixes, self._norms, strict=True
        ):
            known = single[system] @ velocity.astype(single.dtype)
            potentials.append(_least_squares(double[system], known, weight))
            radiation = radiation - norm * mix.T @ ((areas * velocity).T @ potentials[-1]) @ mix
        if math.isinf(omega):
            return Sample(np.asarray(radiation), np.empty((0, len(self._mixes[0].T)), complex))
        return Sample(np.asarray(radiation), self._fan(omega, potentials))

    def _fan(self, omega: float, potentials: list[NDArray]) -> Complexes:
        """Excitation from the radiation potentials, by Haskind's ∫(φ·∂p/∂n − p·∂φ/∂n)."""
        k, depth = float(self._water.wavenumber(omega)), self._water.depth
        turns = k * self._reach
        count = 4 if self._one_axis else 4 * math.ceil((turns + 3 * turns ** (1 / 3) + 3) / 2)
        headings = fan_headings(count)
        real = np.float64 if self._one_axis else np.float32
        toward = np.stack([np.cos(headings), np.sin(headings)], axis=1).astype(real)
        centres, vectors = self._panels.centres, self._panels.vectors
        copies, size = self._symmetry.orbits.shape

        phase = toward @ (-k * centres[:, :2].T).astype(real)
        wave = np.empty((2, *phase.shape), dtype=np.result_type(real, np.complex64))
        wave[0].real, wave[0].imag = np.cos(phase), np.sin(phase)
        wave[1] = wave[0] * (toward @ vectors[:, :2].T.astype(real))
        patterns = self._symmetry.patterns.astype(real)
        folded = (patterns @ wave.view(real).reshape(2, count, copies, -1)).view(wave.dtype)

        z = centres[:size, 2:]
        decay = self._water.pressure_decay(k, z)
        decay[decay < 1e-15] = 0.0  # subnormal numbers would slow the products below
        rising = k * np.tanh(k * (z + depth)) * vectors[:size, 2:]
        fan = np.zeros((count, len(self._mixes[0].T)), dtype=complex)
        for index, (potential, velocity, mix) in enumerate(
            zip(potentials, self._velocities, self._mixes, strict=True)
        ):
            level = decay * (rising * potential - self._panels.areas[:size, None] * velocity)
            sloping = -1j * k * decay * potential
            plain, slanted = folded[:, :, index]
            fan += (plain @ level.astype(wave.dtype) + slanted @ sloping.astype(wave.dtype)) @ mix
        return fan


def _normal_velocities(panels: Panels, centres: Floats) -> Floats:
    """(n, 6·bodies): each panel's speed into the water for a unit of each mode."""
    arms = panels.centres - centres[panels.owners]
    modes = np.zeros((len(panels), len(centres), 6))
    modes[np.arange(len(panels)), panels.owners] = np.hstack(
        [panels.normals, np.cross(arms, panels.normals)]
    )
    return modes.reshape(len(panels), -1)


def _least_squares(matrix: NDArray, known: NDArray, weight: float) -> NDArray:
    """Solve a square system with a few more rows of `weight`, for the cost of one LU."""
    from scipy.linalg import get_lapack_funcs

    count = matrix.shape[1]
    if not known.shape[1]:
        return known[:count]
    factorise, solve = get_lapack_funcs(("getrf", "getrs"), (matrix,))
    # The transpose is in Fortran's order already.
    factors, pivots, _ = factorise(matrix[:count].T)
    square = known[:count]
    if weight and len(matrix) > count:
        reach = weight * solve(factors, pivots, matrix[count:].T)[0].T
        gram = np.eye(len(reach), dtype=reach.dtype) + reach @ reach.conj().T
        misfit = weight * known[count:] - reach @ square
        square = square + reach.conj().T @ np.linalg.solve(gram, misfit)
    return solve(factors, pivots, square, trans=1)[0]
