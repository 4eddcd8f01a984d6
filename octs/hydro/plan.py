"""Which panels and which solver a problem gets."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from octs.common.errors import OctsError
from octs.geometry.panels.panels import Panels
from octs.geometry.panels.symmetry import Symmetry, mirrored, rotational
from octs.hydro.bem import PanelSolver
from octs.hydro.eigenfunction import Cylinder, cylinder_of
from octs.hydro.layout import Layout, lay_out
from octs.hydro.problem import Problem
from octs.hydro.quality import EFFORTS, Effort
from octs.hydro.sample import Solver

# The top of a site's band holds almost no energy, so it may pass what the panels resolve by this
# factor in frequency before they are made finer.
_SLACK = 1.5
_FINER = 1.5
_AFFORDABLE_PANELS, _AFFORDABLE_RINGS = 2_000, 150
_THINNEST = 8_000
_HIGHEST_KA = 20.0


@dataclass(frozen=True, eq=False)
class Plan:
    """`band` and the `highest` wavenumber that will be solved are in the layout's units.

    Plans with the same `name` give the same answer at any one frequency.
    """

    layout: Layout
    effort: Effort
    band: tuple[float, float]
    highest: float
    name: str
    make_solver: Callable[[], Solver]


def plan_for(problem: Problem) -> Plan | None:
    """None if nothing is in the water."""
    effort, water = EFFORTS[problem.quality], problem.water
    layout = lay_out(problem.bodies, water.depth, effort.fineness)
    if not len(layout.panels):
        return None
    if problem.method == "eigenfunction":
        radius, draft = (length / layout.unit for length in cylinder_of(problem))
        solver = partial(Cylinder, radius, draft, layout.depth, effort.fineness)
        name = f"series-{problem.quality}-{layout.digest}"
        return Plan(layout, effort, _band(problem, layout), _HIGHEST_KA / radius, name, solver)

    fineness, short_waves = effort.fineness, _shortfall(problem, layout) > _SLACK
    while _affordable(layout, _FINER) and (
        (short_waves and _shortfall(problem, layout) > 1 / _FINER**0.5)
        # The sea bed's part of the Green function varies over a length like the depth.
        or layout.panels.lengths.max() * effort.fineness > layout.depth / 2
    ):
        fineness *= _FINER
        layout = lay_out(problem.bodies, water.depth, fineness)
    if not layout.around and not _affordable(layout):
        effort = replace(effort, whole_range=False)
    band, highest = _band(problem, layout), layout.highest_wavenumber
    return Plan(layout, effort, band, highest, layout.digest, partial(_panel_solver, layout))


def _band(problem: Problem, layout: Layout) -> tuple[float, float]:
    rate = math.sqrt(problem.water.gravity / layout.unit)
    return problem.band[0] / rate, problem.band[1] / rate


def _shortfall(problem: Problem, layout: Layout) -> float:
    """The highest frequency asked for, over the highest that the panels resolve."""
    return _band(problem, layout)[1] / float(layout.water.omega(layout.resolved_wavenumber))


def _affordable(layout: Layout, finer: float = 1.0) -> bool:
    if layout.around:
        return finer * max(len(layout.panels) / layout.around, layout.around) <= _AFFORDABLE_RINGS
    return finer**2 * len(layout.panels) <= _AFFORDABLE_PANELS


def _panel_solver(layout: Layout) -> Solver:
    panels = layout.panels
    symmetry = rotational(len(panels), layout.around) if layout.around else mirrored(panels)
    _refuse_if_too_thin(panels[symmetry.orbits[0]] if layout.around else panels)
    _refuse_if_too_large(symmetry, math.isfinite(layout.depth))
    return PanelSolver(panels, symmetry, layout.centres, layout.depth, layout.highest_wavenumber)


def _refuse_if_too_thin(panels: Panels) -> None:
    """The Green function would take the far side of such a wall for the panel itself."""
    # Sorted along a skew line, points that all but coincide come next to each other.
    panels = panels[np.argsort(panels.points @ [0.62, 0.27, 0.74])]
    apart = np.linalg.norm(np.diff(panels.points, axis=0), axis=1)
    if panels.areas[1:][apart < panels.lengths[1:] / _THINNEST].sum() > 0.02 * panels.areas.sum():
        raise OctsError(
            f"some wet faces coincide, or a wall is less than 1/{_THINNEST:,} as thick as its "
            "panels are long, which can't be solved. Thicken the wall."
        )


def memory_needed(symmetry: Symmetry, finite_depth: bool) -> int:
    """The peak of a solve, in bytes, allowing a tenth more rows for the waterplane."""
    systems, copies = symmetry.folds.shape
    per_pair, per_entry = 41 + 36 * finite_depth, 40 if symmetry.rings else 20
    return round(1.1 * symmetry.orbits.shape[1] ** 2 * (copies * per_pair + systems * per_entry))


def _refuse_if_too_large(symmetry: Symmetry, finite_depth: bool) -> None:
    if (needed := memory_needed(symmetry, finite_depth)) < 2**26:
        return
    import psutil

    if needed > (free := psutil.virtual_memory().available):
        raise OctsError(
            f"solving {symmetry.orbits.size:,} panels would take {needed / 2**30:,.2f} GiB of "
            f"memory, and {free / 2**30:,.2f} GiB is free. Use a coarser mesh file or a lower "
            "quality, or make the device symmetric fore and aft or side to side."
        )
