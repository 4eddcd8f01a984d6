from typing import Annotated, Literal

from pydantic import Field, field_validator

from octs.common.arrays import Point
from octs.common.fields import Number, Place, Vector, field
from octs.model.schema.node import Node


class Joint(Node):
    kind: str
    between: tuple[str, str] = field('Two bodies, or one and "ground"', role="body")
    point: Place | None = field(
        "In the world frame at rest. Default: the first body's position", "m", None
    )
    axis: Vector = field("In the world frame at rest", "", (0.0, 0.0, 1.0))

    @field_validator("axis")
    @classmethod
    def _points_somewhere(cls, axis: Point) -> Point:
        if max(map(abs, axis)) < 1e-30:
            raise ValueError("must not be zero")
        return axis


class Hinge(Joint):
    """Leaves one rotation free, about `axis` through `point`."""

    kind: Literal["hinge"]
    point: Place = field("A point on the axis, in the world frame at rest", "m")
    axis: Vector = field("In the world frame at rest", "", (0.0, 1.0, 0.0))


class Slider(Joint):
    """Leaves one translation free, along `axis`."""

    kind: Literal["slider"]


class Fixed(Joint):
    """Leaves nothing free."""

    kind: Literal["fixed"]


class Linear(Node):
    """Keeps a weighted sum of motions at zero."""

    kind: Literal["linear"]
    terms: dict[str, Number] = field('Weights, as in "a.heave" = 1.0', role="dof")

    @field_validator("terms")
    @classmethod
    def _constrains(cls, terms: dict[str, float]) -> dict[str, float]:
        if not any(terms.values()):
            raise ValueError("is not connected: it needs a motion with a weight other than zero")
        return terms


Constraint = Annotated[Hinge | Slider | Fixed | Linear, Field(discriminator="kind")]
CONSTRAINTS: dict[str, type[Node]] = {
    "hinge": Hinge,
    "slider": Slider,
    "fixed": Fixed,
    "linear": Linear,
}
