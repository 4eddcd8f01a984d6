from typing import Self

from pydantic import field_validator, model_validator

from octs.common.fields import Number, NumberOrOptimal, field
from octs.model.schema.node import Node
from octs.model.schema.nonlinear import EndStop, Latching


class Pto(Node):
    """A power take-off: a damper and a spring between two motions, or on a joint's free motion."""

    between: tuple[str, str] | None = field(
        'Two motions such as "buoy.heave", or one and "ground"', default=None, role="dof"
    )
    joint: str | None = field("The hinge or slider that it acts on", default=None, role="joint")
    damping: NumberOrOptimal = field(
        'A number, or "optimal" to tune it for each sea state', "N·s/m or N·m·s/rad", "optimal"
    )
    stiffness: NumberOrOptimal = field(
        'A number, or "optimal" to tune it for each sea state', "N/m or N·m/rad", 0.0
    )
    stroke: Number | None = field(
        "Largest displacement from rest. Default: no limit", "m or rad", None, gt=0
    )
    efficiency: Number = field("Electrical power over absorbed power", "", 1.0, gt=0, le=1)
    air_volume: Number | None = field(
        "Of a water column's chamber, to make the air compressible", "m³", None, gt=0
    )
    force_limit: Number | None = field("Largest force; time domain only", "N or N·m", None, gt=0)
    coulomb: Number | None = field(
        "Constant force against the motion; time domain only", "N or N·m", None, gt=0
    )
    end_stop: EndStop | None = field("Time domain only", default=None)
    latching: Latching | None = field("Time domain only", default=None)

    @field_validator("damping")
    @classmethod
    def _absorbs(cls, damping: float | str) -> float | str:
        if isinstance(damping, float) and damping < 0:
            raise ValueError(f"must be at least 0, but is {damping:g}")
        return damping

    @model_validator(mode="after")
    def _is_wired(self) -> Self:
        if self.between is None and self.joint is None:
            raise ValueError("is not connected: wire it between two motions, or to a joint")
        if self.between is not None and self.joint is not None:
            raise ValueError("has both between and joint; keep one")
        return self
