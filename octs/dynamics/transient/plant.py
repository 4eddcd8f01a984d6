"""Cummins' equation as a linear state-space system, which the non-linear forces then act on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from octs.common.arrays import Complexes, Floats
from octs.dynamics.bordered import compliances
from octs.dynamics.transient.coordinates import Coordinates
from octs.dynamics.transient.rational import Poles


@dataclass(frozen=True, eq=False)
class Plant:
    """state' = matrix·state + drive·force, for a force (r,) on the coordinates.

    The n states are the coordinates, their velocities, the memory and the air chambers' forces.
    terms: the memory's, with its poles. damping, stiffness: (p,), what the ports have in it.
    ports: (p, r). inertia: (k, r), with A∞, in the rows of the coordinates.
    recall: (k + c, n), the memory's forces. dampers: (p, n), the force in each port's damper.
    resistance: (k, n), every force but that of inertia.
    """

    coordinates: Coordinates
    terms: Floats
    damping: Floats
    stiffness: Floats
    ports: Floats
    inertia: Floats
    recall: Floats
    dampers: Floats
    resistance: Floats
    matrix: Floats
    drive: Floats

    @staticmethod
    def of(
        coordinates: Coordinates, poles: Poles, terms: Floats, damping: Floats, stiffness: Floats
    ) -> "Plant":
        system, basis, rows = coordinates.system, coordinates.basis, coordinates.rows
        r, links, compliance = coordinates.count, coordinates.links, compliances(system)
        (air,) = np.nonzero(compliance * damping)
        sizes = np.cumsum([r, r, r * len(poles)])
        place, speed, past, chambers = np.split(np.eye(sizes[-1] + len(air)), sizes)
        ports = system.ports @ basis

        decay, feed = poles.state_space()
        fading = np.kron(decay, np.eye(r)) @ past + np.kron(feed[:, None], speed)
        # The fit is of force over acceleration, so its states' rates give the force.
        recall = terms[:-1].swapaxes(0, 1).reshape(terms.shape[1], -1) @ fading
        dampers = damping[:, None] * ports @ speed
        # A chamber's state is the root of twice its energy, to be of a size with the others.
        root = np.sqrt(compliance[air])[:, None]
        dampers[air] = chambers / root
        squeezing = (ports[air] @ speed - dampers[air] / damping[air, None]) / root

        springs, losses = (links.T * constant @ links for constant in coordinates.constants[:2])
        resistance = recall[: len(rows)] + rows @ (
            (system.stiffness + springs) @ basis @ place
            + (system.gyroscopic + losses) @ basis @ speed
            + system.ports.T @ (dampers + stiffness[:, None] * ports @ place)
        )
        inertia = rows @ coordinates.mass @ basis + terms[-1, : len(rows)]
        mobility = np.linalg.inv(inertia[:r])
        matrix = np.vstack([speed, -mobility @ resistance[:r], fading, squeezing])
        return Plant(
            coordinates,
            terms,
            damping,
            stiffness,
            ports,
            inertia,
            recall,
            dampers,
            resistance,
            matrix,
            speed.T @ mobility,
        )

    @cached_property
    def modes(self) -> tuple[Complexes, Complexes]:
        """The eigenvalues, (n,), and each mode's velocities, (r, n), for a state of unit size."""
        values, vectors = np.linalg.eig(self.matrix)
        r = self.coordinates.count
        return values + 0j, vectors[r : 2 * r] + 0j

    def port_masses(self) -> Floats:
        """(p,): the inertia that a sudden force at each port meets."""
        r = self.coordinates.count
        return 1 / ((self.ports @ self.drive[r : 2 * r] * self.ports).sum(axis=1) + 1e-300)

    def stepped(self, step: float) -> tuple[Floats, Floats, Floats]:
        """The state after one step, exactly: from the state, from the waves, and from the ports.

        The waves' force, (2r,), goes in a straight line between its values at the two ends. The
        ports' forces, (p,), are constant over the step and resist the motion.
        """
        from scipy.linalg import expm

        n, r = self.drive.shape
        whole = np.zeros((n + 2 * r,) * 2)
        whole[:n, : n + r] = step * np.hstack([self.matrix, self.drive])
        whole[n : n + r, n + r :] = np.eye(r)
        state, level, slope = np.split(expm(whole)[:n], [n, n + r], axis=1)
        return state, np.hstack([level - slope, slope]), -level @ self.ports.T
