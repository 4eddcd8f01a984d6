"""A problem with its size, place, density and gravity taken out.

Lengths are in units of the wetted surface's size, from the middle of its plan. Devices that
differ only in scale, in place or above the water have one layout, and so share their solves.
"""

import hashlib
import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from octs.common import limits
from octs.common.arrays import Floats
from octs.common.errors import OctsError
from octs.geometry.panels.panels import Panels
from octs.geometry.panels.wetted import wetted
from octs.geometry.solids import Solid
from octs.waves.water import Water

PANELS_PER_WAVE = 3
# A surface this many radians of wavenumber down no longer feels the waves.
_OUT_OF_REACH = 8.0


@dataclass(frozen=True, eq=False)
class Layout:
    """`origin`, (3,), and `unit`, in m, lead back to the world."""

    panels: Panels
    around: int
    bodies: int
    depth: float
    origin: Floats
    unit: float

    @property
    def water(self) -> Water:
        return Water(self.depth, 1.0, 1.0)

    @cached_property
    def boxes(self) -> dict[int, Floats]:
        """The bounds, (2, 3), of each wet body's panels."""
        owners = self.panels.owners
        return {int(body): self.panels[owners == body].bounds() for body in np.unique(owners)}

    @cached_property
    def centres(self) -> Floats:
        """(bodies, 3): the points that the bodies rotate about, in the middle of what is wet."""
        dry = np.zeros((2, 3))
        return np.array([self.boxes.get(body, dry).mean(axis=0) for body in range(self.bodies)])

    @cached_property
    def digest(self) -> str:
        panels = self.panels[:: self.around or 1]
        numbers = np.hstack(
            [panels.corners.ravel(), panels.owners, self.around, self.bodies, 1 / self.depth]
        )
        # The odd offset keeps round numbers away from the steps of the rounding.
        rounded = np.floor(numbers * 1e8 + 0.318)
        return hashlib.sha256(rounded.astype(np.int64).tobytes()).hexdigest()

    @cached_property
    def resolved_wavenumber(self) -> float:
        """Beyond this, some panel that feels the waves is too long for them."""
        lengths, cover = self.panels.lengths, -self.panels.corners[..., 2].max(axis=1)
        felt = lengths[cover < 1.5 * lengths]
        return 2 * np.pi / (PANELS_PER_WAVE * felt.max()) if len(felt) else math.inf

    @cached_property
    def highest_wavenumber(self) -> float:
        """The last that is worth solving."""
        cover = max(-self.panels.bounds()[1, 2], 1e-9)
        return float(min(self.resolved_wavenumber, _OUT_OF_REACH / cover))


@lru_cache(maxsize=16)
def lay_out(bodies: tuple[tuple[Solid, ...], ...], depth: float, fineness: float) -> Layout:
    surface = wetted(bodies, depth, fineness)
    panels = surface.panels
    # A ring is one unknown, but its influence costs as much as that of several panels.
    limit = limits.PANELS * (surface.around // 10 or 1)
    if len(panels) > limit:
        raise OctsError(
            f"the wetted surface has {len(panels):,} panels, and the limit is {limit:,}. "
            "Use a simpler outline or mesh file, fewer bodies or a lower quality."
        )
    low, high = panels.bounds() if len(panels) else np.array([[-1.0] * 3, [1.0] * 3])
    origin, unit = (low + high) / 2 * [1, 1, 0], float((high - low).max() / 2)
    return Layout(
        panels.measured_from(origin, unit),
        surface.around,
        len(bodies),
        depth / unit,
        origin,
        unit,
    )
