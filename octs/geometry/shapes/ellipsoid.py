from typing import ClassVar, Literal

from octs.common.fields import Number, size
from octs.geometry.shapes.base import Shape
from octs.geometry.solids import Lathe
from octs.geometry.solids.edges import quadrants


class Ellipsoid(Shape):
    """An ellipsoid of revolution about the vertical, centred on the body's position."""

    kind: Literal["ellipsoid"]
    radius: Number = size("Horizontal radius")
    half_height: Number = size("Vertical radius")

    example: ClassVar = {"radius": 5.0, "half_height": 3.0}

    def solid(self) -> Lathe:
        return Lathe(tuple(quadrants((0.0, 0.0), (self.radius, self.half_height), 2)))
