"""The response to regular waves of 1 m amplitude."""

from dataclasses import dataclass

import numpy as np

from octs.common.arrays import Complexes, Floats
from octs.common.threads import one_thread
from octs.dynamics.bordered import (
    Settings,
    bordered_inverse,
    port_impedances,
    reference_settings,
    with_ports,
)
from octs.dynamics.network import Network, squared
from octs.dynamics.system import System
from octs.dynamics.tuning import SINUSOIDAL, tune


@dataclass(frozen=True, eq=False)
class Regular:
    """At n frequencies.

    motion: (n, d), complex amplitudes in m or rad.
    reactions: (n, m), as the constraints label them.
    settings: each array (p, n). power: (PTOs, n), in W. capture_width: (n,), in m.
    """

    omega: Floats
    motion: Complexes
    reactions: Complexes
    settings: Settings
    power: Floats
    capture_width: Floats


@one_thread()
def solve_regular(
    system: System, omega: Floats, heading: float = 0.0, settings: Settings | None = None
) -> Regular:
    """With `settings`, (p, 1) or (p, n), or else tuned at each ω with no stroke limit."""
    own, d = system.impedance(omega), len(system.dofs)
    force = system.excitation(omega, np.array([heading])).swapaxes(1, 2)
    column = omega[:, None]  # each frequency is a sea of its own
    if settings is None:
        start = reference_settings(system, float(np.exp(np.log(omega).mean())))
        loads = port_impedances(system, start, column)
        reach = (
            system.ports
            @ bordered_inverse(system, omega, with_ports(system, own, loads[..., 0]))[:, :d]
        )
        velocity = np.moveaxis(reach @ force, 0, -1)[..., None] / np.sqrt(2)
        mobility = np.moveaxis(reach @ system.ports.T, 0, -1)[..., None]
        unlimited = np.full((len(system.ptos), len(omega)), np.inf)
        network = Network(column, velocity, mobility, loads)
        settings = tune(system, network, start, unlimited, SINUSOIDAL).settings
    loads = port_impedances(system, settings, column)[..., 0]
    solved = (bordered_inverse(system, omega, with_ports(system, own, loads)) @ force)[..., 0]
    power = (loads.real * squared(system.ports @ solved[:, :d].T) / 2)[: len(system.ptos)]
    return Regular(
        omega=omega,
        motion=solved[:, :d] / (1j * column),
        reactions=solved[:, d:] @ system.constraints.reactions.T,
        settings=settings,
        power=power,
        capture_width=power.sum(axis=0) / system.water.wave_power(omega),
    )
