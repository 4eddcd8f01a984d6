"""The radiation memory, as a stable and passive rational fit to the complex added mass.

    A(ω) + B(ω)/iω ≈ A∞ + Σ residue/(iω − pole)

A∞ is one of the unknowns, so it is consistent with the memory by construction.
"""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from octs.common.arrays import Complexes, Floats
from octs.common.errors import OctsError
from octs.common.progress import report
from octs.dynamics.transient.coordinates import Coordinates
from octs.dynamics.transient.linear import Linear, impedance
from octs.dynamics.transient.passivity import passive
from octs.dynamics.transient.plant import Plant
from octs.dynamics.transient.rational import Poles, shared_poles, stacked

_PAIRS = (3, 5, 8, 12, 17, 24)
_PATIENCE = 3  # orders in a row that may fail to help
MOST_STATES = 3000
# The order rises until the errors in the coefficients, the motion and the power are below these.
_AIM, _MOTION_AIM, _POWER_AIM = (0.02, 0.004, 0.002)


@dataclass(frozen=True, eq=False)
class Memory:
    """terms: (n + 1, k + c, r), the residues and last A∞, in the rows of `Coordinates.remembered`.

    The errors are relative: `error` is of the coefficients across the waves' band, and the others
    are those that it makes in the linear response to these waves.
    """

    poles: Poles
    terms: Floats
    error: float = 0.0
    motion_error: float = 0.0
    power_error: float = 0.0

    @property
    def response_miss(self) -> float:
        return max(self.motion_error / _MOTION_AIM, abs(self.power_error) / _POWER_AIM)

    @property
    def miss(self) -> float:
        return max(self.error / _AIM, self.response_miss)


def fit_memory(linear: Linear) -> Memory:
    """Closest where the waves have energy, and where the device resonates."""
    fit, r = _Fit(linear), linear.coordinates.count
    if not fit.values.any():
        return Memory(Poles(np.zeros(0), np.zeros(0, dtype=complex)), fit.values[:1].real)
    orders = [pairs for pairs in _PAIRS if (2 * pairs + 2) * r <= MOST_STATES]
    if not orders:
        most = MOST_STATES // (2 * _PAIRS[0] + 2)
        raise OctsError(f"the device has {r} free motions, and the time domain's limit is {most}")
    best = _best(fit, orders, 1.0, attrgetter("miss"))
    # Coefficients that no passive memory has, far from the waves, must not spoil the answer.
    for breadth in (1e-3, 1e-6):
        if best is None or best.response_miss > 2.5:
            narrower = _best(fit, orders, breadth, attrgetter("response_miss"))
            best = min(
                filter(None, [best, narrower]), key=attrgetter("response_miss"), default=None
            )
    if best is None:
        raise OctsError(
            "no stable radiation memory fits these coefficients: each fit makes the device "
            "unstable. Check the added mass and damping, and any coupling's mass and table"
        )
    return best


def _best(
    fit: "_Fit", orders: list[int], breadth: float, miss: Callable[[Memory], float]
) -> Memory | None:
    best, stale = None, 0
    for done, pairs in enumerate(orders):
        report("Fitting the radiation memory", done, len(orders))
        memory, stale = fit.of_order(pairs, breadth), stale + 1
        if memory and (best is None or miss(memory) < 0.9 * miss(best)):
            best, stale = memory, 0
        if best and (miss(best) <= 1 or stale == _PATIENCE):
            break
    return best


class _Fit:
    def __init__(self, linear: Linear) -> None:
        self.linear, coordinates = linear, linear.coordinates
        self.r = r = coordinates.count
        speeds = np.linalg.norm(linear.velocity(), axis=1) ** 2 + 1e-300
        energy = speeds / speeds.sum()
        self.centre = float(np.exp(energy @ np.log(linear.omega)))
        grid = _grid(coordinates, self.centre, linear.omega)
        self.omega = omega = np.union1d(grid, linear.omega) if len(energy) == 1 else grid
        self.values = coordinates.remembered(omega)
        self.at_lines = coordinates.remembered(linear.omega)[:, :r]

        # Each frequency stands for the lines nearest to it.
        nearest = np.searchsorted((omega[1:] + omega[:-1]) / 2, linear.omega)
        share = np.bincount(nearest, energy, len(omega))
        mobility = np.linalg.norm(
            np.linalg.inv(impedance(coordinates, linear.settings, omega)), axis=(1, 2)
        )
        gain = (omega * mobility).clip(0.05, 100)
        # Harmonics and transients reach beyond the waves' own frequencies.
        self.near = np.gradient(np.log(omega)) / (1 + (np.log(omega / self.centre) / 0.8) ** 6)
        self.near /= self.near.sum()
        # Where a trapped mode makes the coefficients huge, only their relative error matters.
        size = np.linalg.norm(self.values[:, :r], axis=(1, 2)) + 1e-300
        self.usual = float(np.exp(self.near @ np.log(size)))
        self.tamed = np.minimum(1, 2 * self.usual / size)
        self.broad, self.sharp = (
            self.near * gain * self.tamed**2,
            30 * share * (gain * self.tamed) ** 2,
        )

    def of_order(self, pairs: int, breadth: float) -> Memory | None:
        """`breadth` is how much the frequencies count at which the waves have no energy."""
        weights = np.sqrt(breadth * self.broad + self.sharp)
        omega, values, r = self.omega, self.values, self.r
        poles = shared_poles(omega, values[:, :r].reshape(len(omega), -1), weights, pairs)
        flat = values.reshape(len(omega), -1)
        # Beyond the band the damping is led gently down to zero.
        last = flat[-1].imag * self.tamed[-1]
        ratios = np.geomspace(1.1, 30, 20)
        beyond = np.concatenate([omega[0] / ratios, omega[-1] * ratios])
        tails = np.vstack([np.outer(ratios**-2, flat[0].imag), np.outer(ratios**-5, last)])
        gentle = 0.02 * np.sqrt(breadth * self.near.max())
        design = np.vstack(
            [stacked(poles.basis(omega) * weights[:, None]), gentle * poles.basis(beyond).imag]
        )
        wanted = np.vstack([stacked(flat * weights[:, None]), gentle * tails])
        sizes = np.linalg.norm(design, axis=0)
        left, singular, right = np.linalg.svd(design / sizes, full_matrices=False)
        keep = singular > 1e-8 * singular[0]
        # In these terms the misfit is the plain distance from the best fit.
        terms = (left[:, keep].T @ wanted).reshape(-1, *values.shape[1:])
        back = right[keep].T / singular[keep] / sizes[:, None]

        across = np.linspace(-3, 3, 13)[:, None] * poles.pairs.real + poles.pairs.imag
        wide = np.geomspace(omega[0] / 30, omega[-1] * 100, 200)
        checked = np.unique(np.concatenate([wide, omega, across[across > wide[0]]]))
        margin = 1e-4 / (checked / self.centre + self.centre / checked) * self.usual
        own = (terms[:, :r] + terms[:, :r].swapaxes(1, 2)) / 2
        # The damping at those frequencies, and last A∞, may none of them be negative.
        losses = np.vstack([-poles.basis(checked).imag @ back, back[-1]])
        terms[:, :r] = passive(own, losses, np.append(margin, margin.max()))
        memory = self._judged(poles, np.tensordot(back, terms, 1))
        # Wild coefficients can outlast the rounds of the search for a passive fit.
        active = np.linalg.eigvalsh(np.tensordot(losses, terms[:, :r], 1)).min() < 0
        return None if memory and active and self._swells(memory) else memory

    def _swells(self, memory: Memory) -> bool:
        """Whether an oscillation of the linear device would grow."""
        settings = self.linear.settings
        loads = settings.damping[:, 0], settings.stiffness[:, 0]
        values = Plant.of(self.linear.coordinates, memory.poles, memory.terms, *loads).modes[0]
        return bool(((values.real > 1e-5 * self.centre) & (values.imag > values.real)).any())

    def _judged(self, poles: Poles, terms: Floats) -> Memory | None:
        linear, own = self.linear, terms[:, : self.r]
        basis = linear.coordinates.basis
        if np.linalg.eigvalsh(basis.T @ linear.coordinates.mass @ basis + own[-1])[0] <= 0:
            return None
        given = self.values[:, : self.r]
        shares = self.near * self.tamed**2
        error = _ratio(np.tensordot(poles.basis(self.omega), own, 1) - given, given, shares)
        change = np.tensordot(poles.basis(linear.omega), own, 1) - self.at_lines
        exact, fitted = (
            linear.velocity(),
            linear.velocity(1j * linear.omega[:, None, None] * change),
        )
        motion = _ratio(fitted - exact, exact, linear.omega**-2)
        power = (linear.power(fitted) + 1e-12) / (linear.power(exact) + 1e-12) - 1
        return Memory(poles, terms, error, motion, power)


def _ratio(part: Complexes, whole: Complexes, weights: Floats) -> float:
    """Of their root mean squares."""
    above, below = (weights @ (abs(a) ** 2).reshape(len(a), -1).sum(axis=1) for a in (part, whole))
    return float(np.sqrt(above / (below + 1e-300)))


def _grid(coordinates: Coordinates, centre: float, lines: Floats) -> Floats:
    """Even in log ω across the band, and finer where the solved frequencies crowd."""
    system = coordinates.system
    low = max(system.band[0], min(lines[0], centre / 8))
    high = min(system.band[1], max(lines[-1], centre * 10))
    grid = np.geomspace(low, high, 160)
    for group in system.groups:
        knots = group.coefficients.omega
        close = np.diff(np.log(knots)) < 3 * np.log(grid[1] / grid[0])
        finer = np.linspace(knots[:-1][close], knots[1:][close], 3, endpoint=False).T.ravel()
        finer = finer[(finer > low) & (finer < high)]
        grid = np.union1d(grid, finer[:: 1 + len(finer) // 200])
    return grid
