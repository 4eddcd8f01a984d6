"""The motions, forces and flows of energy in a run, from the states that the march gives."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np

from octs.common.arrays import Floats
from octs.dynamics.transient.laws import PtoLaw, Terms
from octs.dynamics.transient.plant import Plant
from octs.waves.trains import Clock


@dataclass(frozen=True)
class Balance:
    """Mean flows after the ramp, in W. The waves' work goes to all the others."""

    excitation_w: float
    absorbed_w: float
    radiated_w: float
    drag_w: float
    end_stops_w: float
    latches_w: float
    couplings_w: float
    stored_w: float
    error: float = 0.0

    def closed(self, least: float) -> "Balance":
        """With its error: what is not accounted for, over the largest flow or else `least`."""
        given, *taken, _ = astuple(self)
        largest = max(abs(given), *map(abs, taken), least, 1e-300)
        return replace(self, error=(given - sum(taken)) / largest)


@dataclass(frozen=True, eq=False)
class History:
    """The first axis of each array runs over the clock's samples. Loads are those of the waves.

    motion, velocity, excitation: (…, d). reactions: (…, m). tension: (…, couplings).
    stroke, speed, force, power, stop, latch: (…, PTOs). These forces resist the motion.
    """

    clock: Clock
    motion: Floats
    velocity: Floats
    excitation: Floats
    reactions: Floats
    tension: Floats
    stroke: Floats
    speed: Floats
    force: Floats
    power: Floats
    stop: Floats
    latch: Floats
    balance: Balance

    @property
    def window(self) -> slice:
        """The samples after the ramp. The last is left out, as a repeat of the first."""
        return slice(self.clock.start, -1)


def observed(plant: Plant) -> list[Floats]:
    """The rows of the state that `history` needs."""
    r = plant.coordinates.count
    place, speed = np.eye(2 * r, len(plant.matrix)).reshape(2, r, -1)
    dampers = plant.dampers[: len(plant.coordinates.system.ptos)]
    tables = plant.recall[len(plant.resistance) :]
    return [place, speed, plant.resistance, plant.recall[:r], tables, dampers]


def history(
    plant: Plant,
    clock: Clock,
    terms: Sequence[Terms],
    laws: Mapping[int, PtoLaw],
    quadratic: bool,
    waves: Floats,
    outputs: Floats,
    forces: Floats,
) -> History:
    """`waves`, (samples, d), is their force; `forces`, (steps, p), are the laws' at all ports."""
    coordinates, step = plant.coordinates, clock.step
    system, r, ptos = coordinates.system, coordinates.count, len(terms)
    sizes = np.cumsum([len(rows) for rows in observed(plant)])[:-1]
    place, speed, resistance, recall, tables, dampers = np.split(outputs, sizes, axis=1)

    net = (waves - _at_samples(forces) @ system.ports) @ coordinates.rows.T - resistance
    acceleration = net[:, :r] @ plant.drive[r : 2 * r].T
    links = (coordinates.links @ coordinates.basis).T
    k, b, m = coordinates.constants
    tension = place @ links * k + speed @ links * b + acceleration @ links * m + tables
    tension += acceleration @ plant.terms[-1, len(coordinates.rows) :].T

    stop, latch = np.zeros((2, len(forces), ptos))
    for port, law in laws.items():
        for series, parts in ((stop, law.stops), (latch, law.latches)):
            steps = np.fromiter(parts, np.intp, len(parts))
            kept = steps < len(forces)
            series[steps[kept], port] = np.fromiter(parts.values(), float, len(parts))[kept]
    stroke, rate = place @ plant.ports[:ptos].T, speed @ plant.ports[:ptos].T
    mean_rate, generator = np.diff(stroke, axis=0) / step, forces[:, :ptos] - stop - latch
    linear = dampers + stroke * plant.stiffness[:ptos]
    limits = np.array([each.limit for each in terms])
    power = linear * rate + _at_samples(generator * mean_rate)

    def mean(flows: Floats) -> float:
        return float(np.trapezoid(flows[clock.start :].sum(axis=1)) / (clock.steps - clock.start))

    def work(force: Floats) -> float:
        return float((force * mean_rate)[clock.start :].sum(axis=1).mean())

    ends, velocity = [clock.start, -1], speed @ coordinates.basis.T
    stiffness = coordinates.basis.T @ system.stiffness @ coordinates.basis + links * k @ links.T
    stored = (speed[ends] @ plant.inertia[:r] * speed[ends]).sum(axis=1) / 2
    stored += (place[ends] @ stiffness * place[ends]).sum(axis=1) / 2
    dragged = abs(speed @ plant.ports[ptos:].T)
    coefficients = np.array([drag.coefficient for drag in system.drags])
    tabled = mean(tables * (speed @ links))
    balance = Balance(
        excitation_w=mean(waves * velocity),
        absorbed_w=mean(power),
        radiated_w=mean(recall * speed) - tabled,
        drag_w=mean(dragged**2 * (coefficients * dragged if quadratic else plant.damping[ptos:])),
        end_stops_w=work(stop),
        latches_w=work(latch),
        couplings_w=mean((speed @ links) ** 2 * b) + tabled,
        stored_w=float(stored[1] - stored[0]) / (step * (clock.steps - clock.start)),
    )
    return History(
        clock=clock,
        motion=place @ coordinates.basis.T,
        velocity=velocity,
        excitation=waves,
        reactions=net[:, r:] - acceleration @ plant.inertia[r:].T,
        tension=tension,
        stroke=stroke,
        speed=rate,
        force=(linear + _at_samples(generator)).clip(-limits, limits),
        power=power,
        stop=_at_samples(stop),
        latch=_at_samples(latch),
        # A device that is held fast has no flows to speak of, only round-off.
        balance=balance.closed(1e-2 * step * mean((waves @ coordinates.basis) ** 2)),
    )


def _at_samples(means: Floats) -> Floats:
    """From the means over the steps, to the instants between them."""
    return np.vstack([means[:1], (means[1:] + means[:-1]) / 2, means[-1:]])
