"""The assumptions behind a model's scores.

The default costs are those of one of a hundred RM3 devices in the US Department of Energy's
Reference Model Project, with no allowance for inflation since.
"""

from typing import Literal

from pydantic import field_validator

from octs.common.fields import Number, Schema, Whole, field
from octs.metrics.surface_area import checked_class
from octs.structure.materials import Level


class CostItem(Schema):
    """A cost of your own, for one device."""

    name: str = field("What it is", default="Other", max_length=100)
    capital: Number = field("Paid once", "USD", 0.0, ge=0)
    yearly: Number = field("Paid every year", "USD", 0.0, ge=0)


class Costs(Schema):
    """What ACE and the cost of energy assume. Costs are for one device of a large farm."""

    level: Level = field("Of the materials' manufactured costs", default="medium")
    thickness: Literal["sized", "prize"] = field(
        "For ACE: the structure as sized, or sized again for the prize's 2.25 m wave",
        default="sized",
    )
    structure: Number | None = field(
        "A fabricator's price, for the cost of energy. Default: from the materials",
        "USD",
        None,
        ge=0,
    )
    power_take_off: Number = field("By rated power", "USD/kW", 1444.0, ge=0)
    mooring: Number = field("Mooring or foundation, by rated power", "USD/kW", 1651.0, ge=0)
    infrastructure: Number = field("Cables and vessels, by rated power", "USD/kW", 605.0, ge=0)
    installation: Number = field("Of one device, its mooring and cable", "USD", 378_600.0, ge=0)
    development: Number = field("One device's share of permits and design", "USD", 108_200.0, ge=0)
    integration: Number = field("Assembly and margin, over structure and PTO", "", 0.1, ge=0, le=10)
    contingency: Number = field("Over all other capital", "", 0.1, ge=0, le=10)
    operation: Number = field("Yearly operating cost over capital", "", 0.024, ge=0, le=1)
    fixed_charge_rate: Number = field("Yearly charge over capital", "", 0.1126, ge=0, le=1)
    capacity_factor: Number = field(
        "Sets the rated power, if [energy] has none", "", 0.3, ge=0.01, le=1
    )
    items: tuple[CostItem, ...] = field("Other costs", default=(), max_length=200)
    device_class: str | None = field("For the surface-area metric, such as P/H/OB", default=None)
    control_grade: Whole | None = field(
        "For HPQ: your judgement of the controller, from 1 (most complex) to 5 (simplest)",
        default=None,
        ge=1,
        le=5,
    )

    @field_validator("device_class")
    @classmethod
    def _is_a_class(cls, text: str | None) -> str | None:
        return None if text is None else checked_class(text)
