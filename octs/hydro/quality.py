"""What each quality spends."""

from dataclasses import dataclass
from typing import Literal

Quality = Literal["draft", "normal", "fine"]


@dataclass(frozen=True)
class Effort:
    """fineness: panels per length, against normal quality.

    tolerance: the relative error allowed between solved frequencies.
    whole_range: solve all that the panels resolve, so that no other site or scale needs a solve.
    """

    fineness: float
    tolerance: float
    whole_range: bool


EFFORTS: dict[Quality, Effort] = {
    "draft": Effort(0.7, 0.02, False),
    "normal": Effort(1.0, 0.005, True),
    "fine": Effort(1.6, 0.002, True),
}
