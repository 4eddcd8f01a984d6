"""Identities that true coefficients obey, whatever produced them."""

from dataclasses import dataclass

from octs.hydro.coefficients import Coefficients

ASYMMETRY = 0.05
NEGATIVE_DAMPING = 0.02
HASKIND = 0.10
_REMEDY = "Solve with finer panels or a higher quality, and compare."


@dataclass(frozen=True)
class Finding:
    """A reason to doubt the coefficients of the body with index `body`, or of all if None."""

    body: int | None
    message: str
    code: str


def check(
    coefficients: Coefficients, band: tuple[float, float] | None = None
) -> tuple[Finding, ...]:
    return ()
