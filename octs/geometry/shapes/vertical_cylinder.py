from typing import ClassVar, Literal

from octs.common.fields import Number, size
from octs.geometry.shapes.base import Shape
from octs.geometry.solids import Lathe


class VerticalCylinder(Shape):
    """An upright cylinder, centred on the body's position."""

    kind: Literal["vertical_cylinder"]
    radius: Number = size("Radius")
    height: Number = size("Whole height, above water too")

    example: ClassVar = {"radius": 5.0, "height": 6.0}

    def solid(self) -> Lathe:
        return Lathe.ring(0.0, self.radius, -self.height / 2, self.height / 2)
