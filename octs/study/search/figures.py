"""The single numbers that a design is judged, limited and plotted by."""

from dataclasses import dataclass

from octs.study.result import Result

INDICATOR, POWER, STEEL = "steel_per_width_kg_per_m", "absorbed_power_w", "steel_kg"
EXCURSION = "excursion"
ACE, LCOE = "ace_m_per_musd", "lcoe_usd_per_mwh"
# These are not in a result, and are worked out only when something asks for them.
SCORES = (ACE, LCOE)


@dataclass(frozen=True)
class Figure:
    """`key` is the JSON key, in SI units. People are shown the value over `scale`, in `unit`."""

    key: str
    label: str
    unit: str
    scale: float = 1.0
    more_is_better: bool = False

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})"

    def scaled(self, value: float | None) -> float | None:
        return None if value is None else value / self.scale

    def text(self, value: float | None) -> str:
        if value is None:
            return "–"
        return f"{float(f'{value / self.scale:.4g}'):,g} {self.unit}"


FIGURES = {
    figure.key: figure
    for figure in (
        Figure(INDICATOR, "Steel per capture width", "t/m", 1e3),
        Figure(POWER, "Absorbed power", "kW", 1e3, True),
        Figure(STEEL, "Steel", "t", 1e3),
        Figure("capture_width_m", "Capture width", "m", 1, True),
        Figure("electrical_power_w", "Electrical power", "kW", 1e3, True),
        Figure("annual_energy_mwh", "Annual energy", "MWh", 1, True),
        Figure("mass_kg", "Mass", "t", 1e3),
        Figure("draft_m", "Draft", "m"),
        Figure(EXCURSION, "Largest motion", "of that allowed"),
        Figure(ACE, "ACE", "m/$M", 1, True),
        Figure(LCOE, "LCOE", "$/MWh"),
    )
}
OBJECTIVES = {
    "steel-per-width": FIGURES[INDICATOR],
    "power": FIGURES[POWER],
    "ace": FIGURES[ACE],
    "lcoe": FIGURES[LCOE],
}
OF_A_BODY = ("mass_kg", "steel_kg", "displaced_volume_m3", "wetted_area_m2", "draft_m")


def figures_of(result: Result) -> dict[str, float | None]:
    """Those that a result holds. The device's draft is its deepest body's."""
    figures = {key: getattr(result, key) for key in FIGURES if hasattr(result, key)}
    bodies = result.bodies.values()
    figures["mass_kg"] = sum(body.mass_kg for body in bodies)
    figures["draft_m"] = max((b.draft_m for b in bodies if b.draft_m is not None), default=None)
    for name, body in result.bodies.items():
        figures |= {f"bodies.{name}.{key}": getattr(body, key) for key in OF_A_BODY}
    return figures
