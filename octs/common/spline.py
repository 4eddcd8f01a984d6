"""A cubic spline in plain numpy, since importing scipy's costs a third of a cached run."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from octs.common.arrays import Floats


class Spline:
    """The not-a-knot cubic through `values`, (n, …), at the ascending `knots`, (n,).

    With fewer than four knots it is the polyline through them.
    """

    def __init__(self, knots: Floats, values: NDArray) -> None:
        self._knots, self._shape = knots, values.shape[1:]
        self._values = values.reshape(len(knots), -1)
        self._curvature = np.zeros_like(self._values)
        if len(knots) >= 4:
            step = np.diff(knots)
            inner = np.arange(1, len(knots) - 1)
            matrix = np.zeros((len(knots),) * 2)
            matrix[inner, inner - 1], matrix[inner, inner + 1] = step[:-1], step[1:]
            matrix[inner, inner] = 2 * (step[:-1] + step[1:])
            matrix[0, :3] = step[1], -step[0] - step[1], step[0]
            matrix[-1, -3:] = step[-1], -step[-2] - step[-1], step[-2]
            self._curvature[1:-1] = 6 * np.diff(
                np.diff(self._values, axis=0) / step[:, None], axis=0
            )
            self._curvature = np.linalg.solve(matrix, self._curvature)

    def __call__(self, at: ArrayLike) -> NDArray:
        x = np.atleast_1d(np.asarray(at, dtype=float))
        if len(self._knots) == 1:
            return self._values.repeat(len(x), axis=0).reshape(len(x), *self._shape)
        left = np.clip(np.searchsorted(self._knots, x) - 1, 0, len(self._knots) - 2)
        step = (self._knots[left + 1] - self._knots[left])[:, None]
        t = (x - self._knots[left])[:, None] / step
        bend = (2 - t) * self._curvature[left] + (1 + t) * self._curvature[left + 1]
        line = (1 - t) * self._values[left] + t * self._values[left + 1]
        return (line - step**2 / 6 * t * (1 - t) * bend).reshape(len(x), *self._shape)
