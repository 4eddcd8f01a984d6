from typing import ClassVar, Literal

from octs.common.fields import Number, field, size
from octs.geometry.shapes.base import Shape
from octs.geometry.solids import Drum


class HorizontalCylinder(Shape):
    """A cylinder on its side, centred on the body's position."""

    kind: Literal["horizontal_cylinder"]
    radius: Number = size("Radius")
    length: Number = size("Length along its axis")
    along: Literal["x", "y"] = field("Direction of its axis", default="x")

    example: ClassVar = {"radius": 2.5, "length": 30.0}

    def solid(self) -> Drum:
        return Drum(self.radius, self.length, axis="xy".index(self.along))
