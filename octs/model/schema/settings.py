"""The tables that a model has one of."""

import math
from typing import Literal, Self

from pydantic import field_validator, model_validator

from octs.common import limits
from octs.common.fields import Number, NumberOrDeep, Schema, Whole, field
from octs.waves.water import Water


class Parameter(Schema):
    """A named number for expressions. With both bounds it is a design variable."""

    value: Number = field("A number, or an expression of other parameters")
    min: Number | None = field("Lower bound for sliders and the optimiser", default=None)
    max: Number | None = field("Upper bound for sliders and the optimiser", default=None)
    integer: bool = field("Takes whole numbers only", default=False)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError(f"min ({self.min:g}) is above max ({self.max:g})")
        if self.integer and self.value != round(self.value):
            raise ValueError(f"must be a whole number, but is {self.value:g}")
        return self


class Environment(Schema):
    """The water."""

    depth: NumberOrDeep = field('Water depth, or "deep"', "m", "deep")
    density: Number = field("Water density", "kg/m³", 1025.0, ge=1, le=1e5)
    gravity: Number = field("Acceleration of gravity", "m/s²", 9.81, ge=0.01, le=1e3)

    @field_validator("depth")
    @classmethod
    def _holds_water(cls, depth: float | str) -> float | str:
        if isinstance(depth, float) and depth < 1e-3:
            raise ValueError(f'must be at least 0.001 m, or "deep", but is {depth:g}')
        return depth

    def water(self) -> Water:
        return Water(math.inf if self.depth == "deep" else self.depth, self.density, self.gravity)


class TypedSeaState(Schema):
    """One sea state."""

    hs: Number = field("Significant wave height", "m", ge=1e-6, le=100)
    tp: Number = field("Peak period", "s", ge=0.05, le=100)
    probability: Number = field("Share of the year", "", 1.0, ge=0, le=1)
    direction_deg: Number | None = field("Default: the resource's", "°", None)
    spreading: Number | None = field("Default: the resource's", "", None, ge=0.5, le=1e4)


class Resource(Schema):
    """The waves: one of a shipped site, a climate file, or sea states typed in."""

    site: str | None = field("A shipped site", default=None, role="site")
    file: str | None = field("A scatter table, list or time series", default=None, role="file")
    sea_states: tuple[TypedSeaState, ...] | None = field(
        "Sea states", default=None, min_length=1, max_length=limits.SEA_STATES
    )
    period: Literal["tp", "te", "tz"] | None = field(
        "Which period the file holds, if it doesn't say", default=None
    )
    gamma: Number = field("JONSWAP peak factor", "", 3.3, ge=1, le=20)
    reduce: Whole | None = field("Reduce to this many sea states", default=None, ge=1)
    direction_deg: Number | None = field(
        "Where the waves travel to, from +x toward +y. Default: 0", "°", None
    )
    spreading: Number | None = field(
        "The s of cos-2s spreading. Default: long crests", "", None, ge=0.5, le=1e4
    )

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        given = [key for key in ("site", "file", "sea_states") if getattr(self, key) is not None]
        if len(given) != 1:
            has = " and ".join(given) or "none"
            raise ValueError(f"needs one of site, file and sea_states, but has {has}")
        total = sum(state.probability for state in self.sea_states or ())
        if self.sea_states and not 0 < total <= 1.01:
            raise ValueError(
                f"the sea states' probabilities add up to {total:g}; "
                "they must add up to more than 0 and at most 1"
            )
        return self


class Analysis(Schema):
    """How the device is solved."""

    quality: Literal["draft", "normal", "fine"] = field("Fineness of the mesh", default="normal")
    method: Literal["panels", "eigenfunction"] = field(
        "Eigenfunctions solve one upright cylinder in finite depth", default="panels"
    )
    radiation_coupling: bool = field(
        "Each body feels the waves that the others radiate", default=True
    )
    stroke_method: Literal["statistical", "record"] = field(
        "An hour's largest stroke: the most probable, or that of a seeded record",
        default="statistical",
    )
    seed: Whole = field("Of that record's phases", default=0, ge=0, le=2**32)


class Structure(Schema):
    """The rules that every body's steel is sized by."""

    material: str = field("What the bodies are built of", default="steel", role="material")
    design_hs: Number | None = field(
        "Hs of the design sea. Default: the resource's highest", "m", None, ge=1e-6, le=100
    )
    design_tp: Number | None = field(
        "Tp of the design sea. Default: as steep as that sea state", "s", None, ge=0.05, le=100
    )
    design_height: Number | None = field(
        "Of the design wave. Default: the highest in the design sea", "m", None, gt=0, le=100
    )
    safety_factor: Number = field("On yield and on buckling", "", 2.0, ge=1, le=100)
    minimum_thickness: Number = field("Of any plate, before corrosion", "m", 0.008, gt=0, le=1)
    corrosion: Number = field("Added to every plate", "m", 0.002, ge=0, le=1)
    stiffener_spacing: Number = field("Between the stiffeners of a plate", "m", 0.7, ge=1e-3)
    frame_spacing: Number = field("Between girders, and between rings", "m", 2.5, ge=1e-3)
    ballast_density: Number = field("Default: concrete", "kg/m³", 2400.0, gt=0)


class Energy(Schema):
    """From absorbed power to the energy that is sold."""

    rated_power: Number | None = field(
        "Cap on a sea state's mean electrical power. Default: none", "W", None, gt=0
    )
    availability: Number = field("Share of the year in service", "", 1.0, gt=0, le=1)
    transmission: Number = field("Efficiency from the device to the shore", "", 1.0, gt=0, le=1)
