"""A grid of frequencies that resolves every resonance, however narrow."""

import math

import numpy as np

from octs.common.arrays import Complexes, Floats
from octs.dynamics.bordered import Settings, bordered_inverse, port_impedances, with_ports
from octs.dynamics.system import System

_STEP = 0.025  # a third of the width of JONSWAP's peak
_CHANGE = 0.25
_HALVINGS = 9


def even_grid(low: float, high: float) -> Floats:
    return np.geomspace(low, high, max(8, math.ceil(math.log(high / low) / _STEP)) + 1)


def refined(system: System, omega: Floats, settings: Settings) -> Floats:
    """`omega` with each step halved until the mobility changes little across it.

    Mobility swings through half a turn at a resonance, so none can hide between two points.
    """
    d, root_mass = len(system.dofs), np.sqrt(np.diag(system.mass))

    def mobility(at: Floats) -> Complexes:
        own = system.impedance(at)
        each = [
            bordered_inverse(system, at, with_ports(system, own, ports))[:, :d]
            for ports in port_impedances(system, settings, at).swapaxes(0, 1)
        ]
        return np.stack(each, axis=1) * np.outer(root_mass, root_mass)

    if not system.constraints.basis.size:
        return omega
    values = mobility(omega)
    for _ in range(_HALVINGS):
        size = np.linalg.norm(values, axis=(2, 3))
        change = np.linalg.norm(np.diff(values, axis=0), axis=(2, 3))
        (coarse,) = np.nonzero((change > _CHANGE * np.maximum(size[:-1], size[1:])).any(axis=1))
        if not len(coarse):
            break
        middle = np.sqrt(omega[coarse] * omega[coarse + 1])
        omega = np.insert(omega, coarse + 1, middle)
        values = np.insert(values, coarse + 1, mobility(middle), axis=0)
    return omega


def weights(omega: Floats) -> Floats:
    """Of the trapezoid rule in log ω, which on an even grid converges fastest."""
    steps = np.diff(np.log(omega)) / 2
    return omega * (np.append(steps, 0) + np.append(0, steps))
