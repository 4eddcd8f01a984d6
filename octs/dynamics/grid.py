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
        abrupt = (change > _CHANGE * np.maximum(size[:-1], size[1:])).any(axis=1)
        steps = np.pad(np.diff(np.log(omega)), 1, mode="edge")
        (coarse,) = np.nonzero(abrupt | (steps[1:-1] > 3 * np.minimum(steps[:-2], steps[2:])))
        if not len(coarse):
            break
        middle = np.sqrt(omega[coarse] * omega[coarse + 1])
        omega = np.insert(omega, coarse + 1, middle)
        values = np.insert(values, coarse + 1, mobility(middle), axis=0)
    return omega


def weights(omega: Floats) -> Floats:
    """Of the trapezoid rule in log ω, corrected for curvature where the step changes."""
    steps = np.diff(np.log(omega))
    total = (np.append(steps, 0) + np.append(0, steps)) / 2
    if steps.all():
        # Each step overestimates by h³f″/12, with f″ from second differences at its two ends.
        before, after = steps[:-1], steps[1:]
        error = (before**3 + after**3) / (12 * (before + after))
        total[:-2] -= error / before
        total[1:-1] += error / before + error / after
        total[2:] -= error / after
    return omega * np.maximum(total, 0)
