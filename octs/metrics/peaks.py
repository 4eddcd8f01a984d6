"""Peaks and impacts in evenly sampled time series."""

import math

import numpy as np

from octs.common.arrays import Floats

TOP_SHARE = 0.05
# With fewer peaks than this, the largest 5% is less than one peak.
FEWEST_PEAKS = round(1 / TOP_SHARE)


def peaks(signal: Floats) -> Floats:
    """The local maxima that stand clear of the signal's sample-to-sample jitter."""
    from scipy.signal import find_peaks

    # The window bounds the search for each peak's base, which a drift would make quadratic.
    found, _ = find_peaks(signal, prominence=8 * _jitter(signal), wlen=8001)
    return signal[found]


def _jitter(signal: Floats) -> float:
    """The standard deviation of white noise, from differences that a smooth signal hardly has."""
    if len(signal) < 7:
        return 0.0
    gain = math.sqrt(math.comb(12, 6))
    return float(np.median(np.abs(np.diff(signal, 6)))) / (0.6745 * gain)


def statistical_peak(signal: Floats) -> float:
    """The mean of the largest 5% of the peaks; for a signal with no peak, its largest value."""
    heights = np.sort(peaks(signal))
    if not len(heights):
        return float(signal.max())
    return float(heights[-max(1, round(TOP_SHARE * len(heights))) :].mean())


def impacts(travel: Floats, limit: float) -> int:
    """How often a travel reaches ±limit. It must fall back by 2% before it counts again."""
    distance = np.abs(travel)
    touching = (distance >= limit)[(distance >= limit) | (distance < 0.98 * limit)]
    return int(np.count_nonzero(np.diff(touching.astype(int), prepend=0) == 1))


def low_pass(signal: Floats, step: float, cutoff_hz: float) -> Floats:
    """A fourth-order Butterworth filter, run both ways along the last axis to keep the phase."""
    from scipy.signal import butter, sosfiltfilt

    return sosfiltfilt(butter(4, cutoff_hz, fs=1 / step, output="sos"), signal)
