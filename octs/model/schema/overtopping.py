from typing import ClassVar, Self

from pydantic import model_validator

from octs.common.fields import Number, NumberOrOptimal, field, size
from octs.model.schema.node import Node


class Overtopping(Node):
    """A fixed ramp that faces waves along +x, with a reservoir and a low-head turbine behind it."""

    example: ClassVar = {
        "width": 40.0,
        "draft": 10.0,
        "reservoir_length": 20.0,
        "turbine_flow": 80.0,
    }

    width: Number = size("Along the wave crests")
    draft: Number = size("How far the ramp reaches below still water")
    crest: NumberOrOptimal = field(
        'Height above still water, or "optimal" to tune it for each sea state', "m", "optimal"
    )
    lowest_crest: Number = field("That tuning may choose", "m", 0.5, ge=1e-4, le=100)
    highest_crest: Number = field(
        "That tuning may choose; the ramp is built to it", "m", 3.0, ge=1e-4, le=100
    )
    slope_deg: Number = field("Of the ramp; it changes only the steel", "°", 35.0, ge=10, le=80)
    reservoir_length: Number = size("Of the reservoir, behind the crest")
    reservoir_depth: Number = field("From the crest to its floor", "m", 1.0, ge=1e-4, le=100)
    turbine_flow: Number = field(
        "With the reservoir full; it falls with the level", "m³/s", ge=1e-9, le=1e9
    )
    efficiency: Number = field(
        "Electrical power over the turbine's water power", "", 1.0, gt=0, le=1
    )
    web_spacing: Number = field("Between the webs that carry the ramp", "m", 10.0, ge=1e-3, le=1e4)
    position: tuple[Number, Number] = field("x and y of the middle of the crest", "m", (0.0, 0.0))

    @model_validator(mode="after")
    def _has_a_crest(self) -> Self:
        if self.crest != "optimal" and not 1e-4 <= self.crest <= 100:
            raise ValueError(f"the crest must be from 0.0001 to 100 m, but is {self.crest:g}")
        if self.crest == "optimal" and self.lowest_crest > self.highest_crest:
            raise ValueError(
                f"lowest_crest ({self.lowest_crest:g}) is above highest_crest "
                f"({self.highest_crest:g})"
            )
        return self

    @property
    def crests(self) -> tuple[float, float]:
        """The lowest and the highest that it can have."""
        tuned = self.lowest_crest, self.highest_crest
        return tuned if self.crest == "optimal" else (self.crest, self.crest)
