"""Fitting the step to a train of waves, and refusing a run that would not fit in memory."""

import math

from octs.common import limits
from octs.common.errors import OctsError
from octs.study.simulation.request import Options
from octs.waves.trains import Clock, MeasuredWaves, Train, Waves

_FEWEST_STEPS_PER_WAVE = 8


def require_room(samples: float, signals: int) -> None:
    if samples * signals > limits.SIMULATED_VALUES:
        raise OctsError(
            f"the run would take {samples:,.0f} steps, and the limit for this model is "
            f"{limits.SIMULATED_VALUES // signals:,}. Shorten the duration, or lengthen the step"
        )


def clock_for(
    waves: Waves, train: Train, options: Options, longest: float, ramp: float, signals: int = 16
) -> Clock:
    """The step asked for, or else `longest`, shortened until it divides the train's repeat."""
    from scipy.fft import next_fast_len

    duration, step = waves.duration(options.duration), options.step or longest
    if step > waves.period / _FEWEST_STEPS_PER_WAVE:
        raise OctsError(
            f"a step of {step:g} s can't follow waves of {waves.period:.3g} s: it must be at most "
            f"{waves.period / _FEWEST_STEPS_PER_WAVE:.3g} s"
        )
    if isinstance(waves, MeasuredWaves):
        if duration > 1.000001 * (most := waves.duration(None)):
            cause = (
                f"the duration is {duration:g} s, but the record has {most:.5g} s after the ramp"
            )
            raise OctsError(cause, file=waves.name)
        ramp = waves.ramp
    require_room(max(duration + ramp, train.repeat) / step, signals)
    count = math.ceil(train.repeat / step - 1e-6)
    return Clock(
        train.repeat / (count if options.step else next_fast_len(count, True)), ramp, duration
    )
