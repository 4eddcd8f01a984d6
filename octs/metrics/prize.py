"""The sea states and sites of the US Department of Energy's Wave Energy Prize, at full scale.

The figures are tables 1, 2 and 5 of NREL's report on the prize's metrics.
"""

import math
from dataclasses import dataclass

from octs.waves.climate import SeaState


@dataclass(frozen=True)
class PrizeSea:
    """A test sea: one JONSWAP component, or the sum of a swell and a wind sea."""

    name: str
    components: tuple[SeaState, ...]


@dataclass(frozen=True)
class Site:
    """`weights` are those of the six long-crested seas; `wave_power` is the annual mean in W/m."""

    name: str
    weights: tuple[float, ...]
    wave_power: float


def _sea(name: str, gamma: float, *parts: tuple[float, float, float, float | None]) -> PrizeSea:
    components = (
        SeaState(hs, tp, 1.0, gamma, math.radians(degrees), spreading)
        for hs, tp, degrees, spreading in parts
    )
    return PrizeSea(name, tuple(components))


LONG_CRESTED = (
    _sea("IWS 1", 1.0, (2.34, 7.31, 10, None)),
    _sea("IWS 2", 1.0, (2.64, 9.86, 0, None)),
    _sea("IWS 3", 1.0, (5.36, 11.52, -70, None)),
    _sea("IWS 4", 1.0, (2.06, 12.71, -10, None)),
    _sea("IWS 5", 1.0, (5.84, 15.23, 0, None)),
    _sea("IWS 6", 1.0, (3.26, 16.50, 0, None)),
)
STORMS = (
    _sea("LIWS 1", 3.3, (7.9, 13.9, -30, 3.0)),
    _sea("LIWS 2", 3.3, (9.2, 11.2, -70, 7.0)),
)
REALISTIC = (
    _sea("RWS 1", 2.0, (1.52, 14.38, -70, 7.0), (2.16, 7.18, 0, 10.0)),
    _sea("RWS 2", 2.0, (1.58, 14.83, -70, 7.0), (1.30, 8.65, -10, 10.0)),
)
SEAS = LONG_CRESTED + STORMS + REALISTIC

# 25 minutes in the basin, at a scale of 1 to 20.
WINDOW_S = 25 * 60 * math.sqrt(20)

SITES = (
    Site("alaska", (0.243, 0.332, 0.075, 0.200, 0.024, 0.012), 35.5e3),
    Site("washington", (0.137, 0.277, 0.041, 0.338, 0.022, 0.045), 32.7e3),
    Site("northern-oregon", (0.155, 0.307, 0.056, 0.344, 0.037, 0.042), 39.3e3),
    Site("oregon", (0.175, 0.268, 0.058, 0.295, 0.034, 0.054), 37.9e3),
    # The report prints the fifth weight as 0.16, which would double the site's wave power.
    Site("northern-california", (0.207, 0.230, 0.012, 0.466, 0.016, 0.064), 31.5e3),
    Site("southern-california", (0.152, 0.270, 0.014, 0.391, 0.010, 0.095), 31.2e3),
    Site("hawaii", (0.328, 0.245, 0.001, 0.133, 0.0, 0.013), 16.8e3),
)
