"""Relative motion of two bodies, to second order.

The first order gives a constraint's row or a PTO's direction. The second, times the static load
that the measure carries, is the stiffness of that load: a pendulum's mgl, a tether's T/L.
"""

from dataclasses import dataclass

import numpy as np

from octs.common.arrays import Floats, cross_matrix


@dataclass(frozen=True, eq=False)
class Measure:
    """A scalar's gradient, (12,), and Hessian, (12, 12), in the motions of a pair of bodies."""

    gradient: Floats
    hessian: Floats

    def __sub__(self, other: "Measure") -> "Measure":
        return Measure(self.gradient - other.gradient, self.hessian - other.hessian)

    def __mul__(self, factor: float) -> "Measure":
        return Measure(self.gradient * factor, self.hessian * factor)


@dataclass(frozen=True, eq=False)
class _Vector:
    value: Floats
    gradient: Floats
    hessian: Floats

    def __sub__(self, other: "_Vector") -> "_Vector":
        return _Vector(
            self.value - other.value, self.gradient - other.gradient, self.hessian - other.hessian
        )

    def dot(self, other: "_Vector") -> Measure:
        mixed = self.gradient.T @ other.gradient
        return Measure(
            other.value @ self.gradient + self.value @ other.gradient,
            self.hessian.T @ other.value + other.hessian.T @ self.value + mixed + mixed.T,
        )


def _still(vector: Floats) -> _Vector:
    return _Vector(vector, np.zeros((3, 12)), np.zeros((3, 12, 12)))


def _turning(body: int, vector: Floats) -> _Vector:
    """v + θ × v + ½ θ × (θ × v), for the rotation θ of the pair's body 0 or 1."""
    result, turn, eye = _still(vector), slice(6 * body + 3, 6 * body + 6), np.eye(3)
    result.gradient[:, turn] = -cross_matrix(vector)
    half = eye[:, :, None] * vector / 2
    result.hessian[:, turn, turn] = half + half.swapaxes(1, 2) - vector[:, None, None] * eye
    return result


def _displacement(body: int, offset: Floats) -> _Vector:
    """Of the point `offset` from that body's centre of mass."""
    turning = _turning(body, offset)
    turning.gradient[:, 6 * body : 6 * body + 3] = np.eye(3)
    return _Vector(np.zeros(3), turning.gradient, turning.hessian)


def motion(body: int, mode: int, offset: Floats) -> Measure:
    """One body's motion in one of the world's six modes, at `offset` from its centre of mass."""
    if mode < 3:
        return _displacement(body, offset).dot(_still(np.eye(3)[mode]))
    return Measure(np.eye(12)[6 * body + mode], np.zeros((12, 12)))


def frame(axis: Floats) -> Floats:
    """(3, 3): right-handed unit vectors, as rows, the first along `axis`."""
    first = axis / abs(axis).max()
    first = first / np.linalg.norm(first)
    second = np.cross(first, np.eye(3)[abs(first).argmin()])
    second /= np.linalg.norm(second)
    return np.array([first, second, np.cross(first, second)])


def relative(offsets: Floats, axes: Floats) -> list[Measure]:
    """The first body's three slides and three turns at a joint, in axes that turn with the second.

    `offsets`, (2, 3), lead from each centre of mass to the joint.
    """
    gap = _displacement(0, offsets[0]) - _displacement(1, offsets[1])
    a, b = ([_turning(body, axis) for axis in axes] for body in (0, 1))
    turns = [(a[i].dot(b[j]) - a[j].dot(b[i])) * 0.5 for i, j in ((1, 2), (2, 0), (0, 1))]
    return [gap.dot(axis) for axis in b] + turns
