"""From electrical power in each sea state to the energy that reaches the shore."""

import numpy as np
from numpy.typing import ArrayLike

from octs.common.arrays import Floats

HOURS_PER_YEAR = 8760.0


def electrical_power(per_sea_state_w: ArrayLike, rated_w: float | None) -> Floats:
    """Mean electrical power in each sea state, capped at the rated power if there is one."""
    return np.minimum(np.asarray(per_sea_state_w, dtype=float), rated_w or np.inf)


def annual_energy_mwh(mean_electrical_w: float, availability: float, transmission: float) -> float:
    return mean_electrical_w * availability * transmission * HOURS_PER_YEAR / 1e6
