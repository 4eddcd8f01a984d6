"""Number arguments with bounds, for the commands that take measurements."""

import argparse
import math
from collections.abc import Callable


def between(low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low <= (value := float(text)) <= high:
            bounds = f"at least {low:g}" if math.isinf(high) else f"from {low:g} to {high:g}"
            raise argparse.ArgumentTypeError(f"must be {bounds}, but is {text}")
        return value

    return number


DEPTH = between(1e-3, math.inf)
DENSITY = between(1, 1e5)
