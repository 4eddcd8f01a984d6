"""Choosing the frequencies to solve, in units where gravity is 1.

They start from a lattice that depends on the shape alone, and intervals are halved wherever a
cubic can't be trusted between them. What happens to be in the cache plays no part.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from octs.common.arrays import Bools, Floats
from octs.hydro.coefficients import travel
from octs.hydro.layout import Layout
from octs.hydro.quality import Effort
from octs.hydro.sample import Sample, fan_headings

MOST_FREQUENCIES = 400
_HALVINGS = 9
# A gauge that strays this far from a cubic is followed until the coefficients can take over.
_STIR, _GAUGED_HALVINGS = 0.04, 6
_STEP = 0.3  # of √(k·unit)
_OCTAVES = 18
_USUAL_LOWEST = 0.08
_PROBES = fan_headings(8)


@dataclass(frozen=True, eq=False)
class Sampling:
    """`doubtful`, (n − 1,), marks the intervals that were still too coarse when halving stopped."""

    omega: Floats
    samples: list[Sample]
    doubtful: Bools


def lattice(layout: Layout, highest: float, band: tuple[float, float], effort: Effort) -> Floats:
    """The first frequencies to solve for `band`, up to the `highest` wavenumber at most."""
    reach = np.hypot(*layout.panels.bounds()[1, :2]) / (math.sqrt(2) if layout.around else 1)
    own = max(np.hypot(*np.ptp(box, axis=0)[:2]) / 2 for box in layout.boxes.values())
    first = min(_STEP, math.sqrt(highest) / 5)
    roots = list(first * 2.0 ** np.arange(-_OCTAVES, 1))
    while (root := roots[-1]) ** 2 < highest:
        # Waves that cross a body interfere, so steps in k must stay short against its size.
        # So do those between bodies, but they fade as the waves shorten.
        stride = min(2 / min(own, reach), (2 + 4 * root**2 / highest) / reach)
        stride = max(stride, 4 * highest / MOST_FREQUENCIES)
        step = min(max(first, 0.2 * root), math.sqrt(root**2 + stride) - root)
        roots.append(
            root + step if (root + 1.4 * step) ** 2 < highest else math.sqrt(highest) + 1e-9
        )
    omega = layout.water.omega(np.square(roots))
    low = max(0, int(np.searchsorted(omega, band[0], side="right")) - 1)
    high = max(int(np.searchsorted(omega, band[1])) + 1, _OCTAVES + 2)
    if effort.whole_range:
        usual = min(int(np.searchsorted(omega, _USUAL_LOWEST)) - 1, _OCTAVES - 1)
        return omega[min(low, max(usual, 0)) :]
    high = min(high, len(omega))
    return omega[min(low, high - 6) : high]


def refine(
    omega: Floats,
    layout: Layout,
    highest: float,
    tolerance: float,
    solve: Callable[[Floats], list[Sample]],
) -> Sampling:
    """Solve at `omega`, and between them until the interpolation is within `tolerance`."""
    samples: dict[float, Sample] = {}
    probes: dict[float, NDArray] = {}
    new = omega
    for halving in range(_HALVINGS + 1):
        phases = travel(layout.water.wavenumber(new), _PROBES, layout.centres)
        for at, sample, phase in zip(new, solve(new), phases, strict=True):
            samples[at], probes[at] = sample, sample.excitation(_PROBES) / phase
        omega = np.array(sorted(samples))
        radiation = np.array([samples[at].radiation for at in omega], dtype=np.complex64)
        error = _errors(omega, radiation, np.array([probes[at] for at in omega]))
        if halving < _GAUGED_HALVINGS and samples[omega[0]].gauges.size:
            stir = _stir(omega, np.array([samples[at].gauges for at in omega]))
            error = np.maximum(error, stir * tolerance / _STIR)
        # Toward the shortest waves the panels' own error grows, and precision here is wasted.
        error /= tolerance * (1 + 10 * (layout.water.wavenumber(omega[1:]) / highest) ** 2)
        worst = np.argsort(-error)[: min((error > 1).sum(), MOST_FREQUENCIES - len(omega))]
        if not len(worst):
            break
        new = np.sort(omega[worst] + omega[worst + 1]) / 2
    return Sampling(omega, [samples[at] for at in omega], error > 10)


def _errors(omega: Floats, radiation: NDArray, excitation: NDArray) -> Floats:
    """(n − 1,): the likely relative error of a cubic spline in each interval."""
    own = abs(np.einsum("nii->ni", radiation))
    scale = np.sqrt(_scales(own, np.median(own, axis=0)))
    inertia = _spline_error(omega, radiation) / scale[:, :, None] / scale[:, None, :]
    force = np.linalg.norm(excitation, axis=1)
    forcing = np.linalg.norm(_spline_error(omega, excitation), axis=1)
    forcing /= _scales(force, 0.1 * force.max(axis=0))
    return np.maximum(inertia.max(axis=(1, 2)), forcing.max(axis=1))


def _stir(omega: Floats, gauges: NDArray) -> Floats:
    """(n − 1,): the same for the gauges, (n, g, d)."""
    usual = np.median(abs(gauges), axis=0)
    scale = np.maximum(usual, 0.03 * usual.max(axis=1, keepdims=True) + 1e-30)
    return (_spline_error(omega, gauges) / scale).max(axis=(1, 2))


def _scales(sizes: NDArray, least: NDArray) -> NDArray:
    """(n − 1, d): what an error in each mode is measured against; never a vanishing quantity."""
    groups = least.reshape(-1, 3).max(axis=1).repeat(3)
    floor = np.maximum(least, np.maximum(0.1 * groups, 1e-4 * least.max() + 1e-30))
    return np.maximum(np.minimum(sizes[:-1], sizes[1:]), floor)


def _spline_error(omega: Floats, values: NDArray) -> NDArray:
    """Twice the leading term of the error, h⁴·f⁗/384, from fourth divided differences."""
    shape, real = (-1,) + (1,) * (values.ndim - 1), values.real.dtype
    for order in range(1, 5):
        spans = (omega[order:] - omega[:-order]).astype(real).reshape(shape)
        values = np.diff(values, axis=0) * (1 / spans)
    fourth, intervals = abs(values), np.arange(len(omega) - 1)
    before, after = (fourth[np.clip(intervals - back, 0, len(fourth) - 1)] for back in (2, 1))
    return (before + after) * (np.diff(omega) ** 4 / 16).astype(real).reshape(shape)
