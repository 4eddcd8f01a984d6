"""The studies of many runs, as figures for a plot."""

import numpy as np

from octs.gui.plots.figures import Chart, HeatMap, Line, floats
from octs.study.simulation.curve import LatchingCurve
from octs.study.simulation.matrix import PowerMatrix


def matrix_figure(matrix: PowerMatrix) -> Chart | HeatMap:
    if (grid := matrix.grid()) and len(matrix.sea_states) > 1:
        heights, periods, power = grid
        values = np.array([floats(row) for row in power]) / 1e3
        return HeatMap(periods, heights, values, "Tp (s)", "Hs (m)", "Absorbed power (kW)")
    cells = matrix.sea_states
    heights = [cell.hs_m for cell in cells]
    lines = [
        Line("Linear", heights, [cell.linear_power_w / 1e3 for cell in cells], "dots", "muted"),
        Line("Simulated", heights, [cell.absorbed_power_w / 1e3 for cell in cells], "dots", 0),
    ]
    return Chart(lines, "Hs (m)", "Absorbed power (kW)", from_zero=True)


def curve_figure(curve: LatchingCurve) -> Chart:
    lines = [
        Line("With latching", curve.periods, floats(curve.latched) / 1e3, "marked", 1),
        Line("Without", curve.periods, floats(curve.free) / 1e3, "marked", 0),
    ]
    if curve.limit:
        limit = floats(curve.limit) / 1e3
        lines.append(Line("Theoretical limit", curve.periods, limit, "dashed", "muted"))
    # The limit grows as the period cubed, and would flatten the rest.
    top = 1.3 * max(*curve.latched, *curve.free, 1e-9) / 1e3
    return Chart(lines, "Period (s)", "Absorbed power (kW)", y_range=(0, top))
