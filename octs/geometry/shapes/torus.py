from typing import ClassVar, Literal, Self

from pydantic import model_validator

from octs.common.fields import Number, size
from octs.geometry.shapes.base import Shape
from octs.geometry.solids import Lathe
from octs.geometry.solids.edges import quadrants


class Torus(Shape):
    """A level ring of circular section, centred on the body's position."""

    kind: Literal["torus"]
    radius: Number = size("From the axis to the middle of the section")
    section_radius: Number = size("Radius of the section")

    example: ClassVar = {"radius": 10.0, "section_radius": 2.5}

    @model_validator(mode="after")
    def _has_a_hole(self) -> Self:
        if self.section_radius >= self.radius:
            raise ValueError(
                f"section_radius ({self.section_radius:g} m) must be less than "
                f"radius ({self.radius:g} m)"
            )
        return self

    def solid(self) -> Lathe:
        return Lathe(tuple(quadrants((self.radius, 0.0), (self.section_radius,) * 2, 4)))
