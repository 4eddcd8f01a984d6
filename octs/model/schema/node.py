"""What all named nodes share."""

from octs.common import limits
from octs.common.fields import Schema, Whole, field

GROUND = "ground"


class Node(Schema):
    """A named part of the device."""

    enabled: bool = field("A disabled node stays in the file but is left out", default=True)
    repeat: Whole | None = field(
        "Make this many copies, NAME[1] onward. In its expressions and wires, i is the copy's "
        "number, as in NAME[i + 1]",
        default=None,
        ge=0,
        le=limits.BODIES,
    )
