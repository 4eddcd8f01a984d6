"""Between what a user types or pastes into a number field and what the model file holds."""

import math
import re
from typing import Any

_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_CALL = re.compile(r"\w\s*\(")


def parse(text: str, whole: bool = False) -> float | int | str | None:
    """A number, or else the text as an expression or keyword. None if there is no text.

    A comma between digits is a decimal comma, unless it could part a function's arguments.
    """
    text = text.strip().replace("−", "-")
    if _NUMBER.fullmatch(text) and math.isfinite(number := float(text.replace(",", "."))):
        return int(number) if whole and number.is_integer() else number
    return (text if _CALL.search(text) else _DECIMAL_COMMA.sub(".", text)) or None


def shown(value: Any) -> str:
    """Text that `parse` turns back into the same value."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if isinstance(value, float) and abs(value) >= 1e6:
        mantissa, _, exponent = f"{value:.5e}".partition("e")
        if exponent and float(short := f"{float(mantissa):g}e{int(exponent)}") == value:
            return short
    return repr(value).removesuffix(".0")


def parse_cells(text: str) -> list[list[float | int | str | None]]:
    """Rows of cells, as a spreadsheet copies them or a CSV file holds them."""
    lines = [line.rstrip() for line in text.splitlines() if line.strip()]
    if "\t" in text or ";" in text:
        separator = "\t" if "\t" in text else ";"
    elif any(re.search(r"[^,\s]\s+[^,\s]", line.strip()) for line in lines[-1:]):
        separator, lines = r"\s+", [line.strip() for line in lines]
    else:
        # One comma between digits, and no point, is a column of numbers with decimal commas.
        separator = "\t" if all(_NUMBER.fullmatch(line.strip()) for line in lines) else ","
    return [[parse(cell) for cell in re.split(separator, line)] for line in lines]
