"""What every solid can do."""

import math
from abc import ABC, abstractmethod
from typing import Self

from octs.common.arrays import Floats, Point
from octs.geometry.skin import Skin


class Solid(ABC):
    """An immutable, hashable solid, in metres."""

    @abstractmethod
    def placed(self, offset: Point, scale: float = 1.0) -> Self:
        """The solid whose points are `scale · point + offset`."""

    @abstractmethod
    def bounds(self) -> Floats:
        """(2, 3): the lowest and highest corner of the box around it."""

    @abstractmethod
    def skin(self, level: float = math.inf, count: int = 12) -> Skin:
        """The surface strictly below z = `level`, with about `count` points across each face."""

    @abstractmethod
    def distance(self, points: Floats) -> Floats:
        """(n,): the distance of `points`, (n, 3), from the surface; negative inside."""

    @abstractmethod
    def facets(self) -> Floats:
        """(n, 4, 3): the whole surface for drawing, anticlockwise seen from outside."""
