"""Numbers as people read them."""

import math


def figure(value: float, digits: int = 3) -> str:
    """A number as an engineer would write it: about `digits` figures, and no needless exponent."""
    if value == 0 or not 1e-4 <= abs(value) < 1e9:
        return f"{value + 0.0:.{digits}g}".replace("-", "−")
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(float(f"{value:.{digits}g}")))))
    return f"{value:,.{decimals}f}".replace("-", "−")


def scaled(value: float | None, scale: float = 1.0, digits: int = 4) -> str:
    """`value`/`scale` as a figure, or a dash for what is not known."""
    return "–" if value is None else figure(value / scale, digits)
