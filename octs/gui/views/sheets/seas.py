"""The site's sea states, and what the device and its PTOs do in each."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from octs.common.arrays import Floats, Ints
from octs.gui.plots.figures import HeatMap
from octs.gui.quantities import quantity
from octs.gui.views.sheets.sheet import Nothing, Request, Sheet, node_named, scaled
from octs.metrics.energy import HOURS_PER_YEAR

if TYPE_CHECKING:
    from octs.study.result import Result

_MOST_CELLS = 48  # along one side


def sea_states(request: Request) -> Sheet:
    result = request.analysis.result
    share, waves, absorbed, electrical = np.array(
        [
            (s.probability, s.wave_power_w_per_m, s.absorbed_power_w, s.electrical_power_w)
            for s in result.sea_states
        ]
    ).T
    energy = share * absorbed * HOURS_PER_YEAR
    site = f"Mean wave power {quantity(result.wave_power_w_per_m, 'W/m')}"
    mean = f"Annual mean {quantity(result.absorbed_power_w, 'W')}"
    title, values, unit, summed, caption = request.choose(
        "Quantity",
        {
            "Power matrix": ("Absorbed power", absorbed, "W", False, mean),
            "Scatter diagram": ("Share of the year", 100 * share, "%", True, site),
            "Energy in a year": ("Absorbed in a year", energy, "Wh", True, mean),
            "Electrical power": (
                "Electrical power",
                electrical,
                "W",
                False,
                f"Annual mean {quantity(result.electrical_power_w, 'W')}",
            ),
            "Capture width": (
                "Capture width",
                absorbed / waves,
                "m",
                False,
                f"Over the year {quantity(result.capture_width_m, 'm')}",
            ),
            "Wave power": ("Wave power", waves, "W/m", False, site),
        },
    )
    return sea_sheet(result, title, values, unit, caption, summed)


def ptos(request: Request) -> Sheet:
    analysis = request.analysis
    result, system = analysis.result, analysis.device.system
    nodes = {name: node_named("ptos", name) for name in result.ptos}
    nodes |= {name: node_named("overtopping", name) for name in result.overtopping}
    if not nodes:
        raise Nothing("There is no PTO. Add one, and wire it to a body's motion or to a joint.")
    name = request.choose("PTO", {name: name for name in nodes}, nodes)
    if name in result.overtopping:
        return _reservoir(request, name)
    pto = next(pto for pto in system.ptos if pto.name == name)
    # Its displacement is an angle if no translation has a part in it.
    slides = np.array([dof.endswith(("surge", "sway", "heave")) for dof in system.dofs], dtype=bool)
    turning = pto.direction.any() and not abs(pto.direction[slides]).max(initial=0) > 1e-9
    length, force = ("rad", "N·m") if turning else ("m", "N")
    title, key, unit = request.choose(
        "Quantity",
        {
            "Damping": ("Damping", "damping", f"{force}·s/{length}"),
            "Stroke": ("Largest stroke in an hour", "max_stroke", length),
            "Torque" if turning else "Force": ("Largest load in an hour", "max_force", force),
            "Stiffness": ("Stiffness", "stiffness", f"{force}/{length}"),
            "Power": ("Absorbed power", "absorbed_power_w", "W"),
        },
    )
    states = [sea.ptos[pto.name] for sea in result.sea_states]
    caption = "No stroke limit"
    if pto.stroke is not None:
        reached = [state.max_stroke > 0.995 * pto.stroke for state in states]
        share = np.dot(reached, [sea.probability for sea in result.sea_states])
        caption = f"Stroke limit {pto.stroke:.3g} {length}, reached for {share:.1%} of the year"
    return sea_sheet(result, title, np.array([getattr(s, key) for s in states]), unit, caption)


def _reservoir(request: Request, name: str) -> Sheet:
    title, key, factor, unit = request.choose(
        "Quantity",
        {
            "Crest": ("Crest height", "crest_m", 1, "m"),
            "Inflow": ("Flow over the crest", "inflow_m3_per_s", 1, "m³/s"),
            "Spill": ("Share that is spilled", "spilled", 100, "%"),
            "Power": ("Absorbed power", "absorbed_power_w", 1, "W"),
        },
    )
    result = request.analysis.result
    values = np.array([getattr(sea.overtopping[name], key) for sea in result.sea_states])
    return sea_sheet(result, title, factor * values, unit, "Means over each sea state")


def sea_sheet(
    result: "Result", title: str, values: Floats, unit: str, caption: str, summed: bool = False
) -> Sheet:
    """One value for each sea state, on the grid of Hs and Tp.

    Sea states in one cell are `summed`, or else averaged by their shares of the year.
    """
    seas = result.sea_states
    (tp, columns), (hs, rows) = _cells([s.tp_s for s in seas]), _cells([s.hs_m for s in seas])
    cell, size = rows * len(tp) + columns, len(hs) * len(tp)
    weights = np.ones(len(seas)) if summed else np.array([s.probability for s in seas]) + 1e-300
    total, weight = (np.bincount(cell, each, size) for each in (weights * values, weights))
    grid = np.where(weight > 0, total if summed else total / np.where(weight, weight, 1), np.nan)
    if len(np.unique(cell)) < len(seas):
        caption += f". Seas in one cell are {'summed' if summed else 'averaged'}"
    grid, unit = scaled(grid.reshape(len(hs), -1), unit)
    return Sheet(
        [HeatMap(tp, hs, grid, "Peak period Tp (s)", "Hs (m)", f"{title} ({unit})")], caption
    )


def _cells(values: Sequence[float]) -> tuple[Floats, Ints]:
    """The cells' centres, and each value's cell. Values on an even grid keep it, gaps and all."""
    distinct, index = np.unique(np.round(values, 6), return_inverse=True)
    if len(distinct) == 1:
        return distinct, index
    steps = (distinct - distinct[0]) / (step := np.diff(distinct).min())
    if steps[-1] < _MOST_CELLS and np.allclose(steps, steps.round(), atol=0.02):
        whole = steps.round().astype(np.intp)
        return distinct[0] + step * np.arange(whole[-1] + 1), whole[index]
    # Few and far between, or a table with uneven bins: each value has a row or column to itself.
    if len(distinct) <= min(_MOST_CELLS, max(6, len(values) / 3)):
        return distinct, index
    step = 2.0 ** np.ceil(np.log2(np.ptp(distinct) / 20))
    whole = np.round(np.divide(values, step)).astype(np.intp)
    return step * np.arange(whole.min(), whole.max() + 1), whole - whole.min()
