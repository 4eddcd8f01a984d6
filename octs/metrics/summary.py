"""What one sea state's record, from a tank or a simulation, comes down to."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from octs.common.arrays import Floats
from octs.metrics.peaks import statistical_peak


@dataclass(frozen=True)
class SeaSummary:
    """At full scale. Each peak is the mean of the largest 5%; None is "not recorded".

    `end_stop_impacts` are those of the worst PTO, counted over `duration_s`.
    """

    absorbed_power_w: float | None = None
    peak_power_w: float | None = None
    peak_mooring_force_n: float | None = None
    peak_excursion_m: float | None = None
    end_stop_impacts: int | None = None
    duration_s: float | None = None


def summarise(
    duration_s: float,
    power: Floats | None = None,
    mooring_forces: Sequence[Floats] = (),
    position: Sequence[Floats] = (),
    end_stop_impacts: int | None = None,
) -> SeaSummary:
    """From evenly sampled series, each (samples,), with the start-up already cut off.

    `power` is the sum over the PTOs. `mooring_forces` has a series for each line. `position` has
    the main body's x, or x and y, from its place at rest.
    """
    excursion = np.linalg.norm(position, axis=0) if len(position) else None
    return SeaSummary(
        absorbed_power_w=None if power is None else float(power.mean()),
        peak_power_w=None if power is None else statistical_peak(power),
        peak_mooring_force_n=max(map(statistical_peak, mooring_forces), default=None),
        peak_excursion_m=None if excursion is None else statistical_peak(excursion),
        end_stop_impacts=end_stop_impacts,
        duration_s=duration_s,
    )
