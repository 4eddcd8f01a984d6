from typing import ClassVar, Literal

import numpy as np
from pydantic import field_validator

from octs.common import limits
from octs.common.fields import Number, field
from octs.geometry.shapes.base import Shape
from octs.geometry.solids import Lathe

Outline = tuple[tuple[float, float], ...]


class Revolved(Shape):
    """A closed outline turned about the vertical through the body's position."""

    kind: Literal["revolved"]
    profile: tuple[tuple[Number, Number], ...] = field(
        "Corners [r, z] of the outline, in either direction",
        "m",
        min_length=3,
        max_length=limits.OUTLINE_POINTS,
    )

    example: ClassVar = {"profile": [[0.0, -4.0], [5.0, -2.0], [5.0, 2.0], [0.0, 2.0]]}

    @field_validator("profile")
    @classmethod
    def _is_simple(cls, profile: Outline) -> Outline:
        for r, z in profile:
            if r < 0:
                raise ValueError(f"the corner [{r:g}, {z:g}] has a negative radius")
            if max(r, abs(z)) > 1e4:
                raise ValueError(f"the corner [{r:g}, {z:g}] is more than 10 km from the body")
        start = np.array(profile) @ [1, 1j]
        start = start[start != np.roll(start, -1)]
        side = np.roll(start, -1) - start
        # [i, j]: which side of edge i the start of edge j lies on
        turn = (side.conj()[:, None] * (start - start[:, None])).imag
        straddles = turn * np.roll(turn, -1, axis=1) < 0
        for first, second in np.argwhere(straddles & straddles.T)[:1]:
            a, b = start[first], start[second]
            raise ValueError(
                f"the outline crosses itself: the edges from [{a.real:g}, {a.imag:g}] and from "
                f"[{b.real:g}, {b.imag:g}] meet"
            )
        if abs((start.conj() * side).imag.sum()) <= 1e-9 * abs(side).sum() ** 2:
            raise ValueError("the outline encloses no area")
        return profile

    def solid(self) -> Lathe:
        return Lathe.of_outline(self.profile)
