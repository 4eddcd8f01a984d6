from typing import ClassVar, Literal

from octs.common.fields import Number, size
from octs.geometry.shapes.base import Shape
from octs.geometry.solids import Block


class Box(Shape):
    """A box, centred on the body's position."""

    kind: Literal["box"]
    length: Number = size("Size along x")
    width: Number = size("Size along y")
    height: Number = size("Whole height, above water too")

    example: ClassVar = {"length": 10.0, "width": 10.0, "height": 4.0}

    def solid(self) -> Block:
        return Block((self.length, self.width, self.height))
