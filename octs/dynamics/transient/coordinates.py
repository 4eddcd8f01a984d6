"""The device in the r motions that its constraints leave, so that no joint can drift."""

from dataclasses import dataclass

import numpy as np

from octs.common.arrays import Complexes, Floats
from octs.common.errors import OctsError
from octs.dynamics.system import System


@dataclass(frozen=True, eq=False)
class Coordinates:
    """basis: (d, r), the motions from the coordinates, which each have about unit inertia.

    rows: (k, d), the forces that are followed: on the coordinates, then as the m reactions.
    links: (c, d), the couplings' directions.
    constants: (3, c), the part of their stiffness, damping and mass that has no memory.
    """

    system: System
    basis: Floats
    rows: Floats
    links: Floats
    constants: Floats
    mass: Floats

    @staticmethod
    def of(system: System, omega: float) -> "Coordinates":
        constraints = system.constraints
        if not constraints.basis.size:
            raise OctsError("the device is locked solid, so there is no motion to simulate")
        links = np.reshape([c.direction for c in system.couplings], (-1, len(system.dofs)))
        constants = np.reshape(
            [(c.terms[0, 0], *c.terms[:, 1:].min(axis=0)) for c in system.couplings], (-1, 3)
        ).T
        # A motion with a spring and no inertia has an answer at each frequency, but no state.
        least = 1e-10 * (np.diag(system.mass) / system.lengths**2).max() * system.lengths**2
        mass = system.mass + links.T * constants[2] @ links + np.diag(least)
        inertia = abs(np.diag(mass)) + abs(np.diag(system.radiation(np.array([omega]))[0][0]))
        basis = constraints.basis
        basis = basis @ np.linalg.inv(np.linalg.cholesky(basis.T * inertia @ basis)).T
        reactions = constraints.reactions @ constraints.rows / system.lengths**2
        return Coordinates(system, basis, np.vstack([basis.T, reactions]), links, constants, mass)

    @property
    def count(self) -> int:
        return self.basis.shape[1]

    def remembered(self, omega: Floats) -> Complexes:
        """(n, k + c, r): force over acceleration, of radiation and of the couplings' tables.

        The last c rows are the forces in the couplings themselves.
        """
        added_mass, damping = self.system.radiation(omega)
        tables = np.zeros((len(omega), len(self.links), 1), dtype=complex)
        for index, coupling in enumerate(self.system.couplings):
            k, b, m = coupling.at(omega) - self.constants[:, index, None]
            tables[:, index, 0] = m - 1j * b / omega - k / omega**2
        along = tables * (self.links @ self.basis)
        whole = (added_mass - 1j * damping / omega[:, None, None]) @ self.basis
        return np.hstack([self.rows @ (whole + self.links.T @ along), along])
