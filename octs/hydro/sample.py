"""What one solve at one frequency gives, in units where gravity and density are 1."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from octs.common.arrays import Complexes, Floats


@dataclass(frozen=True, eq=False)
class Sample:
    """radiation: (d, d), A − iB/ω from the pressure on the hulls.

    fan: (h, d), the excitation at h headings evenly round the circle from 0, enough that their
    Fourier series gives any other. Empty at infinite frequency.
    gauges: (g, d), each mode's potential at a few places in gaps and moonpools. A resonance too
    weak to show from afar in the coefficients stands out here.
    """

    radiation: Complexes
    fan: Complexes
    gauges: Complexes

    @property
    def nbytes(self) -> int:
        return self.radiation.nbytes + self.fan.nbytes + self.gauges.nbytes

    def excitation(self, headings: Floats) -> Complexes:
        """(len(headings), d)."""
        return fan_weights(headings[:, None] - fan_headings(len(self.fan))) @ self.fan

    def spread(self, count: int) -> Complexes:
        """The fan at `count` headings, no fewer than it has."""
        held = len(self.fan)
        if held == count:
            return self.fan
        series = np.zeros((count, self.fan.shape[1]), dtype=self.fan.dtype)
        series[np.fft.fftfreq(held, 1 / held).round().astype(int)] = np.fft.fft(self.fan, axis=0)
        return np.fft.ifft(series, axis=0) * (count / held)


Solver = Callable[[float], Sample]


def fan_headings(count: int) -> Floats:
    return 2 * np.pi * np.arange(count) / count


def fan_weights(apart: Floats) -> Floats:
    """Fourier interpolation in an even fan, from the angles to its headings, (asked, held)."""
    count, half = apart.shape[1], apart / 2
    sine = np.sin(half)
    hit = abs(sine) < 1e-9
    weights = np.sin(count * half) / (count * np.where(hit, 1.0, sine))
    return np.where(hit, 1.0, weights if count % 2 else weights * np.cos(half))
