"""Natural frequencies and mode shapes, with the added mass at each mode's own frequency."""

import numpy as np

from octs.common.arrays import Complexes, Floats
from octs.dynamics.system import System


def natural_modes(system: System) -> list[tuple[float, Complexes]]:
    """(ω, shape) of each undamped mode, slowest first; the motion with most energy is 1."""
    basis = system.unit_basis()
    if not basis.size:
        return []
    springs = sum((p.stiffness or 0.0) * np.outer(p.direction, p.direction) for p in system.ptos)

    def dynamic_stiffness(omega: Floats) -> np.ndarray:
        whole = basis.T @ (1j * omega[:, None, None] * system.impedance(omega) + springs) @ basis
        return (whole + whole.conj().swapaxes(1, 2)) / 2  # its Hermitian part has no damping

    # A mode is where an eigenvalue of the dynamic stiffness falls through zero.
    typical = np.sqrt(system.water.gravity / system.lengths.max())
    low, high = system.band if system.groups else (typical, typical)
    grid = np.union1d(np.geomspace(low / 100, high * 100, 40), np.geomspace(low, high, 80))
    values = np.linalg.eigvalsh(dynamic_stiffness(grid))
    step, branch = np.nonzero((values[:-1] > 0) & (values[1:] <= 0))
    if not len(step):
        return []
    each = np.arange(len(step))
    ends, heights = grid[[step, step + 1]] ** 2, values[[step, step + 1], branch]
    for _ in range(3):
        root = ends[0] + (ends[1] - ends[0]) * heights[0] / (heights[0] - heights[1])
        found, vectors = np.linalg.eigh(dynamic_stiffness(np.sqrt(root)))
        side = (found[each, branch] <= 0).astype(int)
        ends[side, each], heights[side, each] = root, found[each, branch]
    shapes = vectors[each, :, branch] @ basis.T
    shapes /= shapes[each, (abs(shapes) ** 2 * np.diag(system.mass)).argmax(axis=1), None]
    return [(float(np.sqrt(root[mode])), shapes[mode]) for mode in root.argsort()]
