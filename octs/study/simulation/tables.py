"""Simulations as rows of text, for the terminal and the window alike."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from octs.common.numbers import scaled
from octs.study.simulation.result import Simulation, Spread

if TYPE_CHECKING:
    from octs.study.simulation.curve import LatchingCurve
    from octs.study.simulation.matrix import PowerMatrix

Row = tuple[str, ...]
SPREADS = ("", "Std", "Linear std", "Peak", "Max", "Unit")
CURVE = ("T (s)", "Without (kW)", "With (kW)", "Hold (s)")
_SCALED = {"N": "kN", "N·m": "kN·m", "W": "kW"}


def title_of(name: str) -> str:
    """A series' name in words: "ptos.generator.end_stop" is "generator: end stop"."""
    *owner, what = name.split(".")
    if owner and owner[0] in ("ptos", "constraints", "couplings", "overtopping") and owner[1:]:
        owner = owner[1:]
    what = " ".join([*owner[1:], what]).replace("_", " ")
    return f"{owner[0]}: {what}" if owner else what.capitalize()


def shown_in(unit: str) -> tuple[float, str]:
    """The scale and the unit that a series is read in."""
    return (1e3, _SCALED[unit]) if unit in _SCALED else (1.0, unit)


def _power(absorbed: float, linear: float, electrical: float) -> Iterator[Row]:
    yield "Absorbed power", scaled(absorbed, 1e3), "kW"
    yield "Linear prediction", scaled(linear, 1e3), "kW"
    if linear > 0:
        yield "Difference", f"{round(100 * (absorbed / linear - 1), 1) + 0.0:+.1f}", "%"
    yield "Electrical power", scaled(electrical, 1e3), "kW"


def headline(run: Simulation) -> Iterator[Row]:
    """Label, figure and unit."""
    yield from _power(run.absorbed_power_w, run.linear.absorbed_power_w, run.electrical_power_w)
    yield "Peak-to-average power", scaled(run.peak_to_average, digits=3), ""
    if run.end_stop_impacts is not None:
        yield "End-stop impacts", f"{run.end_stop_impacts:,}", ""
    for name, pto in run.ptos.items():
        if pto.hold_s is not None:
            yield f"Hold time of {name}", scaled(pto.hold_s, digits=3), "s"
    for name, ramp in run.overtopping.items():
        yield f"Crest of {name}", scaled(ramp.crest_m, digits=3), "m"
        yield f"Spilled from {name}", f"{100 * ramp.spilled:.1f}", "%"
    yield "Duration", scaled(run.duration_s), "s"
    yield "Step", scaled(run.step_s, digits=3), "s"
    if run.radiation_fit and run.energy:
        yield "Radiation fit's error", f"{100 * run.radiation_fit.error:.2f}", "%"
        yield "Energy not accounted for", f"{100 * abs(run.energy.error):.2f}", "%"


def spreads(run: Simulation) -> Iterator[Row]:
    """Signal, standard deviation, the linear one, peak, largest value and unit."""
    named: dict[str, Spread] = dict(run.motions)
    for name, pto in run.ptos.items():
        named |= {f"ptos.{name}.stroke": pto.stroke, f"ptos.{name}.force": pto.force}
    for name, loads in run.constraints.items():
        named |= {f"constraints.{name}.{part}": load for part, load in loads.items()}
    named |= {f"couplings.{name}.force": load for name, load in run.couplings.items()}
    for name, spread in named.items():
        scale, unit = shown_in(run.units[name])
        values = spread.std, run.linear.std.get(name), spread.peak, spread.max
        # Round-off in a motion that nothing excites would only distract.
        cells = (scaled(round(v, 9), scale) if v is not None else "" for v in values)
        yield name, *cells, unit


def curve_rows(curve: "LatchingCurve") -> Iterator[Row]:
    for period, *powers, hold in zip(
        curve.periods, curve.free, curve.latched, curve.holds, strict=True
    ):
        yield scaled(period, digits=3), *(scaled(p, 1e3) for p in powers), scaled(hold, digits=3)


def annual(matrix: "PowerMatrix") -> Iterator[Row]:
    yield from _power(matrix.absorbed_power_w, matrix.linear_power_w, matrix.electrical_power_w)
    yield "Annual energy", scaled(matrix.annual_energy_mwh), "MWh"
    yield "Capture width", scaled(matrix.capture_width_m), "m"
