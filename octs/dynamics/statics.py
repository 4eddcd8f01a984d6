"""Equilibrium in still water, and its stability."""

from dataclasses import dataclass

import numpy as np

from octs.common.arrays import Bools, Floats
from octs.dynamics.system import System


@dataclass(frozen=True, eq=False)
class Statics:
    """How the device settles from where it is drawn.

    offset: (d,), by linear theory.
    unbalanced: (d,), the force that nothing resists, so that the device sinks or rises.
    multipliers: (c,), the constraints' static loads.
    unstable: (u, d), the motions that grow by themselves, and their negative `stiffnesses`, (u,).
        In each, the largest part is 1 m or 1 rad.
    """

    offset: Floats
    unbalanced: Floats
    multipliers: Floats
    unstable: Floats
    stiffnesses: Floats


def _principal(system: System) -> tuple[Floats, Floats, Bools]:
    """The stiffnesses along the free motions' principal axes, those axes, and which are neutral."""
    basis = system.constraints.basis
    values, vectors = np.linalg.eigh(basis.T @ (system.stiffness + system.springs()) @ basis)
    weights = np.diag(system.mass) / system.lengths**2 * system.water.gravity
    scale = weights.max(initial=0) / system.lengths.max(initial=1)
    return values, basis @ vectors, abs(values) <= 1e-9 * scale + 1e-13 * abs(values).max(initial=0)


def solve_statics(system: System, load: Floats) -> Statics:
    values, axes, neutral = _principal(system)
    along = load @ axes
    offset = axes @ np.divide(along, values, out=np.zeros_like(along), where=~neutral)
    unbalanced = system.lengths**2 * (axes @ (along * neutral))
    left = load - (system.stiffness + system.springs()) @ offset
    growing = axes.T[(values < 0) & ~neutral]
    largest = np.array([row[abs(row * system.lengths).argmax()] for row in growing])
    return Statics(
        offset=offset,
        unbalanced=unbalanced,
        multipliers=system.constraints.rows / system.lengths**2 @ left,
        unstable=growing / largest.reshape(-1, 1),
        stiffnesses=values[(values < 0) & ~neutral] / largest**2,
    )


def static_stiffness(system: System, direction: Floats) -> float:
    """The stiffness at rest along `direction`, with every other motion free to follow."""
    values, axes, neutral = _principal(system)
    along = direction @ axes
    if not along.any() or (abs(along[neutral]) > 1e-9 * abs(along).max()).any():
        return 0.0
    return max(0.0, 1 / float((along[~neutral] ** 2 / values[~neutral]).sum()))
