"""Capture width against period, beside its limit and the site's waves."""

import numpy as np

from octs.gui.plots.figures import Chart, Line
from octs.gui.views.sheets import waves
from octs.gui.views.sheets.sheet import Nothing, Request, Sheet
from octs.model.nodes import RESOURCE


def capture_width(request: Request) -> Sheet:
    analysis = request.analysis
    ramps = analysis.device.spec.overtopping
    if not analysis.result.ptos:
        if ramps:
            return _by_sea_state(request)
        raise Nothing("Nothing is absorbed yet. Add a PTO, and wire it to a body's motion.")
    period, solved, caption = waves.chosen_response(request)
    system, omega = analysis.device.system, solved.omega
    limit = waves.capture_limit(system, omega, waves.main_sea(analysis)[1].direction)
    # Per second of period, so that its area on this axis is the site's wave power.
    site = analysis.climate.power_density(omega, system.water) * omega / period / 1e3
    lines = [
        Line("Capture width", period, solved.capture_width),
        Line("Theoretical limit", period, limit, "dashed", "muted"),
        Line("Site's power (kW/m per s)", period, site, "backdrop", "water"),
    ]
    # The limit grows as the wavelength, and would flatten the device's own curve.
    fitted = request.choose("Range", {"Fit device": solved.capture_width, "Fit limit": limit / 1.4})
    top = 1.5 * float(np.max(fitted)) or 1.0
    marks = waves.natural_marks(analysis)
    chart = Chart(lines, waves.PERIOD, "Capture width (m)", marks, waves.NATURAL, y_range=(0, top))
    return Sheet([chart], caption + ". Without overtopping" * bool(ramps), [[None, None, RESOURCE]])


def _by_sea_state(request: Request) -> Sheet:
    seas = request.analysis.result.sea_states
    energy = np.array([sea.probability * sea.wave_power_w_per_m for sea in seas])
    dots = Line(
        "Sea states, sized by their share of the year's wave energy",
        [sea.tp_s for sea in seas],
        [sea.absorbed_power_w / sea.wave_power_w_per_m for sea in seas],
        "dots",
        weights=energy / energy.max(),
    )
    chart = Chart([dots], "Peak period Tp (s)", "Capture width (m)", from_zero=True)
    return Sheet([chart], "Overtopping depends on the waves' height, so it has no single curve")
