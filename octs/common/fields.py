"""The pieces that the model file's schema is written in.

One definition of a field gives its validation, its unit, its inspector row and its line in the
manual. Wherever the schema has a `Number`, a file may have an expression in quotes; the model
evaluates it through the validation context, so the physics only ever sees floats.
"""

import math
from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    WrapValidator,
    model_validator,
)
from pydantic_core import PydanticCustomError, PydanticUndefined

from octs.common.errors import suggestion

LARGEST = 1e30


class Schema(BaseModel):
    """A table of the model file: immutable, hashable, and strict about its keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            if key not in cls.model_fields:
                cause = f"unknown key. {suggestion(key, cls.model_fields)}"
                raise PydanticCustomError("unknown_key", "{cause}", {"cause": cause, "key": key})
        return data


def _number(value: Any, info: ValidationInfo) -> float:
    if isinstance(value, str) and info.context:
        value = info.context["evaluate"](value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("must be a number, or an expression in quotes")
    if not abs(value) <= LARGEST:
        raise ValueError(f"must be a finite number, no larger than {LARGEST:g}")
    return float(value)


def _whole(value: Any, info: ValidationInfo) -> int:
    number = _number(value, info)
    if not math.isclose(number, round(number), abs_tol=1e-9):
        raise ValueError(f"must be a whole number, but is {number:g}")
    return round(number)


def keyword(word: str) -> WrapValidator:
    """Lets a number field also take one word, as in `damping = "optimal"`."""

    def validate(value: Any, handler: Callable[[Any], Any], info: ValidationInfo) -> Any:
        if value == word:
            return word
        if isinstance(value, str) and info.context:
            value = info.context["evaluate"](value, word)
        return _number(value, info)

    return WrapValidator(validate)


Number = Annotated[float, BeforeValidator(_number)]
Whole = Annotated[int, BeforeValidator(_whole)]
Vector = tuple[Number, Number, Number]
Coordinate = Annotated[Number, Field(ge=-1e6, le=1e6)]
Place = tuple[Coordinate, Coordinate, Coordinate]
NumberOrOptimal = Annotated[float | Literal["optimal"], keyword("optimal")]
NumberOrDeep = Annotated[float | Literal["deep"], keyword("deep")]


def field(help: str, unit: str = "", default: Any = PydanticUndefined, **rules: Any) -> Any:
    """A field with its help text and unit. `rules` are pydantic's, such as `gt=0`.

    `role` tells the inspector what a text field names: "file", "dof", "body" or "joint".
    """
    extra = {"unit": unit, "role": rules.pop("role", "")}
    return Field(default, description=help, json_schema_extra=extra, **rules)


def size(help: str) -> Any:
    """A required length, from a tenth of a millimetre to ten kilometres."""
    return field(help, "m", ge=1e-4, le=1e4)
