"""Whether the response to the waves stays where linear theory and the solved band hold."""

import math
from collections.abc import Iterator

import numpy as np

from octs.common.arrays import MODES, Bools, Floats, motion_at
from octs.common.notices import Notice
from octs.dynamics.seas import Gauges, Seas, integration_band
from octs.study.assembly import motion_of
from octs.study.device import Device
from octs.study.places import body_notice
from octs.waves.climate import Climate

LINEAR_THEORY = "linear-theory"
LARGEST_ANGLE = math.radians(30)
DOUBTFUL_ENERGY = 0.05  # the share of the year's energy that may come from beyond linear theory
MISSED_POWER = 0.02
_NONLINEAR = {
    "force_limit": "force limit",
    "coulomb": "Coulomb force",
    "end_stop": "end stop",
    "latching": "latching",
}


def waterline_gauges(device: Device) -> tuple[list[str], Gauges]:
    """Points at each wet body's ends and sides, or its middle if it can't tilt that way."""
    names, rows, places = [], [], []
    motions = [motion_of(dof) for dof in device.system.dofs]
    for name, body in device.bodies.items():
        if (box := body.hull.bounds) is None or not body.hull.volume:
            continue
        middle, half = box.mean(axis=0), np.diag(np.ptp(box, axis=0) / 2)
        tilts = [axis for axis, mode in ((0, 4), (1, 3)) if mode in body.rigid.free]
        for place in [middle + end * half[axis] for axis in tilts for end in (-1, 1)] or [middle]:
            rise = motion_at(place - body.rigid.centre)[2]
            names.append(name)
            rows.append([rise[mode] if other == name else 0.0 for other, mode in motions])
            places.append(place[:2])
    shape = len(names), len(motions)
    return names, Gauges(np.reshape(rows, shape), np.reshape(places, (len(names), 2)))


def response_warnings(
    device: Device, climate: Climate, seas: Seas, gauged: list[str]
) -> Iterator[Notice]:
    energy = np.array([state.probability for state in climate.sea_states]) * seas.power.sum(axis=0)
    share = (
        energy / energy.sum()
        if energy.any()
        else np.array([s.probability for s in climate.sea_states])
    )
    heights = np.array([state.hs for state in climate.sea_states])

    def where(beyond: Bools) -> str | None:
        if share[beyond].sum() <= DOUBTFUL_ENERGY:
            return None
        return (
            f"in sea states from Hs = {heights[beyond].min():.3g} m that give "
            f"{share[beyond].sum():.0%} of the energy (the limit is {DOUBTFUL_ENERGY:.0%})"
        )

    remedy = "Linear theory overstates the power there. Limit the PTO's stroke, or add drag."
    for name in dict.fromkeys(gauged):
        own = [index for index, other in enumerate(gauged) if other == name]
        # A body that only rides the waves stays as wet as at rest, however far it moves.
        travel = np.minimum(seas.rise[own], seas.emergence[own]).max(axis=0)
        room, what = _room(device, name)
        if place := where(travel > 1.01 * room):
            message = f"It moves up to {travel.max():.3g} m, more than its {what} of {room:.3g} m, {place}."
            yield body_notice(name, f"{message} {remedy}", LINEAR_THEORY)
    for dof, peaks in zip(device.system.dofs, seas.motion, strict=True):
        name, mode = motion_of(dof)
        if mode >= 3 and (place := where(peaks > 1.01 * LARGEST_ANGLE)):
            message = (
                f"It turns up to {math.degrees(peaks.max()):.0f}° in {MODES[mode]}, more than "
                f"{math.degrees(LARGEST_ANGLE):.0f}°, {place}."
            )
            yield body_notice(name, f"{message} {remedy}", LINEAR_THEORY)
    yield from _pto_warnings(device, seas)
    if not seas.settled.all():
        message = (
            f"The tuning of PTOs and drag did not settle in {(~seas.settled).sum()} sea states, which "
            f"give {share[~seas.settled].sum():.1%} of the energy. Their power may be short of the best."
        )
        if share[~seas.settled].sum() > MISSED_POWER:
            yield Notice(None, message, "tuning")
    yield from _band_warnings(device, climate)


def _room(device: Device, name: str) -> tuple[float, str]:
    hull = device.bodies[name].hull
    assert hull.bounds is not None
    keel, top = hull.bounds[:, 2]
    if top < 0:
        return -top, "depth below the surface"
    return (-keel, "draft") if hull.is_water or -keel <= top else (top, "freeboard")


def _pto_warnings(device: Device, seas: Seas) -> Iterator[Notice]:
    for (name, pto), strokes in zip(device.spec.ptos.items(), seas.stroke, strict=True):
        if pto.stroke and (over := strokes > 1.01 * pto.stroke).any():
            remedy = (
                "No damping holds it."
                if pto.damping == "optimal"
                else 'Raise its damping, or make it "optimal".'
            )
            message = (
                f"Its stroke reaches {strokes.max():.3g}, beyond its limit of {pto.stroke:.3g}, in "
                f"{over.sum()} of {len(over)} sea states. {remedy}"
            )
            yield Notice(name, message, "stroke", "ptos")
    yield from ignored_terms(device)


def ignored_terms(device: Device) -> Iterator[Notice]:
    for name, pto in device.spec.ptos.items():
        if ignored := [words for key, words in _NONLINEAR.items() if getattr(pto, key) is not None]:
            message = f"The frequency domain ignores its {' and '.join(ignored)}. Simulate to see the effect."
            yield Notice(name, message, "ignored", "ptos")


def covered_share(device: Device, climate: Climate, band: tuple[float, float]) -> float:
    """Of the climate's wave power."""
    omega: Floats = np.geomspace(*band, 200)
    water = device.system.water
    return float(
        np.trapezoid(climate.power_density(omega, water), omega) / climate.wave_power(water)
    )


def _band_warnings(device: Device, climate: Climate) -> Iterator[Notice]:
    low, high = device.system.band
    solved = integration_band(device.system, climate.sea_states)
    if (missed := 1 - covered_share(device, climate, solved)) > MISSED_POWER:
        name = next((n for n, body in device.spec.bodies.items() if body.coefficients), None)
        message = (
            f"The coefficients' band, {low:.3g} to {high:.3g} rad/s, misses {missed:.0%} of the "
            f"resource's wave power (the limit is {MISSED_POWER:.0%}), which then gives no power. "
            "Solve a wider band of frequencies."
        )
        yield Notice(name, message, "band", name and "bodies")
    for coupling in device.system.couplings:
        if len(coupling.omega) > 1:
            ends = max(coupling.omega[0], solved[0]), min(coupling.omega[-1], solved[1])
            if (missed := 1 - covered_share(device, climate, (ends[0], max(ends)))) > MISSED_POWER:
                message = (
                    f"Its table misses the frequencies of {missed:.0%} of the wave power (the limit "
                    f"is {MISSED_POWER:.0%}); its end values are held there. Extend the table."
                )
                yield Notice(coupling.name, message, "band", "couplings")
