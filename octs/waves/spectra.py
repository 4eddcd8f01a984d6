"""The JONSWAP spectrum, the periods that follow from it, and directional spreading."""

from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from octs.common.arrays import Floats

Period = Literal["tp", "te", "tz", "tm"]

# Frequency over peak frequency: fine across the peak, and long enough for the second moment.
RELATIVE_OMEGA = np.concatenate(
    [np.linspace(0.4, 2, 160, endpoint=False), np.geomspace(2, 60, 200)]
)


def _shape(ratio: Floats, gamma: ArrayLike) -> Floats:
    ratio = np.maximum(ratio, 0.05)
    width = np.where(ratio <= 1, 0.07, 0.09)
    peak = np.exp(-0.5 * ((ratio - 1) / width) ** 2)
    return ratio**-5 * np.exp(-1.25 * ratio**-4 + peak * np.log(gamma))


@lru_cache(maxsize=1024)
def _moment(order: int, gamma: float) -> float:
    x = RELATIVE_OMEGA
    return float(np.trapezoid(x**order * _shape(x, gamma), x))


def jonswap(omega: ArrayLike, hs: float, tp: float, gamma: float = 3.3) -> Floats:
    """Spectral density in m²·s/rad, scaled numerically so that 4√m0 = Hs."""
    peak = 2 * np.pi / tp
    ratio = np.asarray(omega, dtype=float) / peak
    return (hs / 4) ** 2 / (peak * _moment(0, gamma)) * _shape(ratio, gamma)


def period_ratio(period: Period, gamma: float) -> float:
    """A period over Tp: the energy period Te, the zero-crossing Tz (Tm02) or the mean Tm01."""
    m0 = _moment(0, gamma)
    return {
        "tp": 1.0,
        "te": _moment(-1, gamma) / m0,
        "tz": (m0 / _moment(2, gamma)) ** 0.5,
        "tm": m0 / _moment(1, gamma),
    }[period]


def spread(direction: float, spreading: float | None, count: int = 15) -> tuple[Floats, Floats]:
    """Headings in radians, and their shares of the energy, under cos^2s((θ − θ₀)/2) spreading.

    `spreading` is s, or None for a long-crested sea.
    """
    if spreading is None:
        return np.array([direction]), np.ones(1)
    reach = 2 * np.arccos(1e-4 ** (0.5 / spreading))  # where the density is 1e-4 of its peak
    offsets = reach * (2 * (np.arange(count) + 0.5) / count - 1)
    shares = np.cos(offsets / 2) ** (2 * spreading)
    return direction + offsets, shares / shares.sum()
