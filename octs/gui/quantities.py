"""Figures in engineers' units."""

from octs.common.numbers import figure

# For each SI unit, the largest of these that the value reaches is used.
_MULTIPLES = {
    "W": {"kW": 1e3, "MW": 1e6},
    "W/m": {"kW/m": 1e3},
    "kg": {"t": 1e3},
    "kg/m": {"t/m": 1e3},
    "N/m": {"kN/m": 1e3, "MN/m": 1e6},
    "N·m/rad": {"kN·m/rad": 1e3, "MN·m/rad": 1e6},
    "N·m": {"kN·m": 1e3, "MN·m": 1e6},
    "N": {"kN": 1e3, "MN": 1e6},
}


def quantity(value: float | None, unit: str) -> str:
    """Three figures and a unit, such as "52.3 kW"; a dash for what is not known."""
    if value is None:
        return "–"
    reached = [item for item in _MULTIPLES.get(unit, {}).items() if abs(value) >= item[1]]
    name, scale = reached[-1] if reached else (unit, 1.0)
    return f"{figure(value / scale)} {name}"
