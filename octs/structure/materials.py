"""The structural materials of `resources/materials.toml`."""

import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Literal, get_args

from octs.common.errors import OctsError, suggestion
from octs.common.files import shipped

Level = Literal["low", "medium", "high"]
LEVELS: tuple[Level, ...] = get_args(Level)


@dataclass(frozen=True)
class Material:
    """Density in kg/m³, strength and modulus in Pa, and manufactured costs in USD/kg.

    The three elastic properties are None where plates and shells can't be sized in the material.
    `cost_note` is a caveat on the costs.
    """

    name: str
    density: float
    yield_strength: float | None
    youngs_modulus: float | None
    poisson_ratio: float | None
    cost_low: float
    cost_medium: float
    cost_high: float
    cost_note: str = ""

    def cost(self, level: Level) -> float:
        return {"low": self.cost_low, "medium": self.cost_medium, "high": self.cost_high}[level]


@cache
def _materials() -> dict[str, Material]:
    tables = tomllib.loads(shipped("resources", "materials.toml").read_text("utf-8"))
    materials = {}
    for name, table in tables.items():
        low, medium, high = (per_tonne / 1000 for per_tonne in table["cost"])
        materials[name] = Material(
            name,
            float(table["density"]),
            table.get("yield_strength"),
            table.get("youngs_modulus"),
            table.get("poisson_ratio"),
            low,
            medium,
            high,
            table.get("cost_note", ""),
        )
    return materials


def material_names() -> list[str]:
    return list(_materials())


def material(name: str) -> Material:
    if name not in _materials():
        raise OctsError(f"there is no material named '{name}'. {suggestion(name, _materials())}")
    return _materials()[name]
