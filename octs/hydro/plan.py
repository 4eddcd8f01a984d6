"""Which panels and which solver a problem gets."""

import math
from dataclasses import dataclass

from octs.common.errors import OctsError
from octs.geometry.panels.symmetry import Symmetry, mirrored, rotational
from octs.hydro.bem import PanelSolver
from octs.hydro.layout import Layout, lay_out
from octs.hydro.problem import Problem
from octs.hydro.quality import EFFORTS, Effort
from octs.hydro.sample import Solver

# The top of a site's band holds almost no energy, so it may pass what the panels resolve by this
# factor in frequency before they are made finer.
_SLACK = 1.5
_FINER = 1.5
_AFFORDABLE_PANELS, _AFFORDABLE_RINGS = 2_000, 150


@dataclass(frozen=True, eq=False)
class Plan:
    """`band` and the `highest` wavenumber that will be solved are in the layout's units."""

    layout: Layout
    effort: Effort
    band: tuple[float, float]
    highest: float
    name: str

    def solver(self) -> Solver:
        layout = self.layout
        if layout.around:
            symmetry = rotational(len(layout.panels), layout.around)
        else:
            symmetry = mirrored(layout.panels)
        _refuse_if_too_large(symmetry, math.isfinite(layout.depth))
        return PanelSolver(layout.panels, symmetry, layout.centres, layout.depth, self.highest)


def plan_for(problem: Problem) -> Plan:
    effort, water = EFFORTS[problem.quality], problem.water
    fineness = effort.fineness
    layout = lay_out(problem.bodies, water.depth, fineness)
    rate = math.sqrt(water.gravity / layout.unit)
    if len(layout.panels) and problem.band[1] > _SLACK * _resolved(layout, water.gravity):
        while problem.band[1] > _resolved(layout, water.gravity) and _can_be_finer(layout):
            fineness *= _FINER
            layout, coarser = lay_out(problem.bodies, water.depth, fineness), layout
            if len(layout.panels) == len(coarser.panels):  # mesh files are used as they are
                break
        rate = math.sqrt(water.gravity / layout.unit)
    band = (problem.band[0] / rate, problem.band[1] / rate)
    highest = layout.highest_wavenumber if len(layout.panels) else math.inf
    return Plan(layout, effort, band, highest, layout.digest)


def _resolved(layout: Layout, gravity: float) -> float:
    return float(layout.water.omega(layout.resolved_wavenumber)) * math.sqrt(gravity / layout.unit)


def _can_be_finer(layout: Layout) -> bool:
    if layout.around:
        return _FINER * max(len(layout.panels) / layout.around, layout.around) <= _AFFORDABLE_RINGS
    return _FINER**2 * len(layout.panels) <= _AFFORDABLE_PANELS


def memory_needed(symmetry: Symmetry, finite_depth: bool) -> int:
    """The peak of a solve, in bytes."""
    systems, copies = symmetry.folds.shape
    per_pair = 40 + 36 * finite_depth
    per_entry = 96 if systems < copies else 52
    return symmetry.orbits.shape[1] ** 2 * (copies * per_pair + systems * per_entry)


def _refuse_if_too_large(symmetry: Symmetry, finite_depth: bool) -> None:
    if (needed := memory_needed(symmetry, finite_depth)) < 2**28:
        return
    import psutil

    if needed > (free := psutil.virtual_memory().available):
        raise OctsError(
            f"solving {symmetry.orbits.size:,} panels would take {needed / 2**30:,.1f} GiB of "
            f"memory, and {free / 2**30:,.1f} GiB is free. Use a coarser mesh file or a lower "
            "quality, or make the device symmetric fore and aft or side to side."
        )
