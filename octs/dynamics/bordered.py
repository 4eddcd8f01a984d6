"""The equations of motion, bordered by the constraints and solved for all frequencies at once.

    | Z  Cᵀ | |v|   |F|
    | C  0  | |λ| = |0|

They are solved with a reference impedance at each port. Any other is then a low-rank update.
"""

from dataclasses import dataclass

import numpy as np

from octs.common.arrays import Complexes, Floats
from octs.common.errors import OctsError, node_key
from octs.dynamics.system import System


@dataclass(frozen=True, eq=False)
class Settings:
    """The damping and stiffness of p ports in s seas, each (p, s)."""

    damping: Floats
    stiffness: Floats

    def of(self, seas: slice | np.ndarray) -> "Settings":
        return Settings(self.damping[:, seas], self.stiffness[:, seas])


def compliances(system: System) -> Floats:
    return np.array([pto.compliance for pto in system.ptos] + [0.0] * len(system.drags))


def port_impedance(
    damping: Floats, stiffness: Floats, compliance: Floats, omega: Floats
) -> Complexes:
    damper = damping / (1 + 1j * omega * damping * compliance) if np.any(compliance) else damping
    return damper - 1j * (stiffness / omega)


def port_impedances(system: System, settings: Settings, omega: Floats) -> Complexes:
    """(p, s, n), for frequencies that are (n,) or (s, n)."""
    damping, stiffness = settings.damping[..., None], settings.stiffness[..., None]
    return port_impedance(damping, stiffness, compliances(system)[:, None, None], omega)


def reference_settings(system: System, omega: float) -> Settings:
    """Fixed values as they are, and for the others a damping near the port's own impedance."""
    ports, basis = system.ports, system.constraints.basis
    mass = system.mass + system.radiation(np.array([omega]))[0][0]
    reach = ports @ basis
    mobility = (reach @ np.linalg.pinv(basis.T @ mass @ basis) * reach).sum(axis=1)
    damping = 0.3 * omega / np.where(moves(system), abs(mobility) + 1e-300, np.inf)
    damping[len(system.ptos) :] *= 0.1
    stiffness = np.zeros(len(ports))
    for port, pto in enumerate(system.ptos):
        damping[port] = damping[port] if pto.damping is None else pto.damping
        stiffness[port] = pto.stiffness or 0.0
    settings = Settings(damping[:, None], stiffness[:, None])
    _require_resistance(system, np.array([omega]), settings)
    return settings


def _require_resistance(system: System, omega: Floats, settings: Settings) -> None:
    basis = system.unit_basis()
    loaded = with_ports(
        system, system.impedance(omega), port_impedances(system, settings, omega)[:, 0]
    )
    _, sizes, motions = np.linalg.svd(basis.T @ loaded[0] @ basis)
    if len(sizes) and sizes[-1] < 1e-7 * omega[0]:
        idle = system.dofs[abs(basis @ motions[-1] * system.lengths).argmax()]
        raise OctsError(
            f"nothing resists {idle}: it has no inertia, damping or stiffness. Give it an "
            "inertia, or take it out of the body's dofs",
            key=node_key("bodies", idle),
        )


def moves(system: System) -> np.ndarray:
    """(p,): whether the constraints leave each port any motion."""
    left = np.linalg.norm(system.ports @ system.constraints.basis, axis=1)
    return left > 1e-7 * np.linalg.norm(system.ports / system.lengths, axis=1)


def bordered_inverse(system: System, omega: Floats, impedance: Complexes) -> Complexes:
    """(n, d + c, d): velocities, then multipliers, per unit force. `impedance` is (n, d, d)."""
    lengths, rows = system.lengths, system.constraints.rows / system.lengths
    d, c = len(lengths), len(rows)
    matrix = np.zeros((len(omega), d + c, d + c), dtype=complex)
    matrix[:, :d, :d] = impedance / np.outer(lengths, lengths)
    scale = abs(matrix).max(axis=(1, 2), initial=1e-300, keepdims=True)
    matrix[:, d:, :d], matrix[:, :d, d:] = scale * rows, scale * rows.T
    try:
        inverse = np.linalg.inv(matrix)[:, :, :d] / lengths
    except np.linalg.LinAlgError:
        cause = "a frequency falls exactly on a resonance that has no damping; add some"
        raise OctsError(cause) from None
    inverse[:, :d] /= lengths[:, None]
    inverse[:, d:] *= scale
    return np.asarray(inverse, dtype=complex)


def with_ports(system: System, impedance: Complexes, at_ports: Complexes) -> Complexes:
    """`impedance`, (n, d, d), plus the ports' own, (p, n)."""
    return impedance + (system.ports.T * at_ports.T[:, None, :]) @ system.ports
