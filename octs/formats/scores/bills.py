"""A bill of materials: a row for each component, with its mass, or its area and thickness."""

import math
from pathlib import Path

from octs.common.errors import OctsError
from octs.formats.scores.headings import AREA, LENGTH, MASS, NONE, Quantity
from octs.formats.scores.records import Record, read_records
from octs.metrics.ace import Component
from octs.structure.materials import material

_QUANTITIES = {
    "material": Quantity("material", NONE),
    "mass": Quantity("mass|weight", MASS),
    "area": Quantity("(surface )?area", AREA),
    "thickness": Quantity("(representative )?(structural )?thickness|rst", LENGTH),
}
_THICKEST = 2.0  # m; more than this is a thickness in mm or cm whose unit was left out


def read_bill(path: Path) -> list[Component]:
    example = "material, area (m2), thickness (mm), mass (t)"
    bill = [_component(row) for row in read_records(path, _QUANTITIES, ("material",), example)]
    if not any(component.mass_kg for component in bill):
        raise OctsError("the bill of materials has no component with any mass", file=path)
    return bill


def _component(record: Record) -> Component:
    try:
        name = material("-".join(record.text("material").lower().split())).name
    except OctsError as error:
        raise record.error(str(error)) from None
    mass, area, thickness = map(record.number, ("mass", "area", "thickness"))
    if area is None or thickness is None:
        if mass is None:
            raise record.error("a component needs a mass, or both an area and a thickness")
        return Component(name, mass, area)
    if thickness > _THICKEST:
        raise record.error(
            f"the thickness is {thickness:g} m. If that is in another unit, "
            "name it in the heading, as in 'thickness (mm)'"
        )
    plated = Component.plated(name, area, thickness)
    if mass is not None and not math.isclose(mass, plated.mass_kg, rel_tol=0.02):
        raise record.error(
            f"the mass is {mass:,.0f} kg, but the area and thickness give "
            f"{plated.mass_kg:,.0f} kg; keep one of the two"
        )
    return plated if mass is None else Component(name, mass, area)
