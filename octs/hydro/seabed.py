"""What a sea bed adds to the deep-water Green function.

With Z = z + ζ, V = z − ζ, K = ω²/g and f = (μ + K)/(μ − K − (μ + K)·exp(−2μh)),

    G = 1/r + 1/r₂ + ∫ f·[exp μZ + exp −μ(Z + 4h) + exp μ(V − 2h) + exp −μ(V + 2h)]·J₀(μR) dμ,

where r₂ is the distance from the source's image in the bed. In deep water only the first
exponential is left, with f = (μ + K)/(μ − K). The difference is smooth and its integrand dies
away as exp(−μh), so the trapezoidal rule on one path above the poles serves every frequency,
however shallow or deep the water.
"""

import math

import numpy as np
from numpy.typing import NDArray

from octs.common.arrays import Complexes, Floats
from octs.common.errors import OctsError

_STEP = 0.45
_DECAY = 14.0
# The points on the path grow in number with the span over the depth.
_WIDEST = 300


class Seabed:
    """Tables of the difference, over `radii` × `sums` (Z) and `radii` × `differences` (V)."""

    def __init__(self, depth: float, radii: Floats, sums: Floats, differences: Floats) -> None:
        from scipy.special import jv

        if radii.max() > _WIDEST * depth:
            raise OctsError(
                f"the device spans {radii.max() / depth:,.0f} times the depth of the water, and "
                f"the limit is {_WIDEST}. Solve distant bodies apart, or check the depth."
            )
        # The path leaves the origin at 45°, then runs level, low enough that J₀ stays small.
        scale = min(2 / radii.max(), 1 / depth)
        s = np.arange(-24.0, _DECAY / (depth * scale), _STEP) + 0.25j * np.pi
        self._mu = mu = scale * np.where(s.real > 30, s, np.log1p(np.exp(_capped(s))))
        weights = _STEP * scale / (1 + np.exp(-s))
        argument = radii[:, None] * mu
        self._bessel = np.stack([jv(0, argument), -mu * jv(1, argument)]) * weights
        self._echo = np.exp(-2 * mu * depth)
        mu = mu[:, None]
        self._direct, self._bounced = np.exp(mu * sums), np.exp(-mu * (sums + 4 * depth))
        self._up = np.exp(mu * (differences - 2 * depth))
        self._down = np.exp(-mu * (differences + 2 * depth))

    def __call__(self, deep_wavenumber: float) -> tuple[Complexes, Complexes]:
        """Both tables, (radii, heights, 3): the value and its slopes in R and in the height."""
        mu, k = self._mu, deep_wavenumber
        deep = -np.ones_like(mu) if math.isinf(k) else (mu + k) / (mu - k)
        f = (deep / (1 - deep * self._echo))[:, None]
        excess = f * (deep * self._echo)[:, None]
        return (
            self._table(excess * self._direct, f * self._bounced),
            self._table(f * self._up, f * self._down),
        )

    def _table(self, rising: NDArray, falling: NDArray) -> Complexes:
        value, radial = self._bessel @ (rising + falling)
        vertical = self._bessel[0] @ (self._mu[:, None] * (rising - falling))
        return np.stack([value, radial, vertical], axis=-1)


def _capped(s: Complexes) -> Complexes:
    return np.minimum(s.real, 30.0) + 1j * s.imag
