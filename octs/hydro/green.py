"""The wave term of the deep-water Green function, G = 1/r + 1/r₁ + W.

r₁ is the distance from the source's image in z = 0. With K = ω²/g, X = K·R and Y = −K·(z + ζ),

    W/K = −2π·exp(−Y)·(Y₀(X) + i·J₀(X)) − 2∫exp(t − Y)/√(X² + t²) dt, for t from −∞ to Y.

On a grid this is cheap to evaluate in full. Capytaine's own versions don't serve: its table takes
18 s to make, and the 0.4% error of its table-free one grows to tens of per cent on a thin plate
or under a hull close to the sea bed.
"""

import numpy as np

from octs.common.arrays import Complexes, Floats
from octs.geometry.skin import gauss

# After this many e-foldings, what lies above no longer counts.
_FORGOTTEN = 16.0


class WaveTerm:
    """W on a grid of `radii` R and `heights` Z = z + ζ, for exp(+iωt).

    `heights` are negative, and descend in steps that are small against their depth. The rows below
    the first follow from ∂W/∂Z = K·(W + 2/r₁). Integrating that for the slopes, and not for W,
    avoids the cancellation between W and 2/r₁ at depth.
    """

    def __init__(self, radii: Floats, heights: Floats) -> None:
        self._top = -float(heights[0])
        # On the axis the two parts of W are infinite and cancel, so it is approached instead.
        self._off_axis, self._radii = radii > 0, np.maximum(radii, 1e-3 * self._top)
        radius, down = self._radii[:, None], -heights
        self.image = 2 / np.hypot(radius, down)
        self._spans, self._lags = np.diff(down)[:, None], down - down[:, None]
        # The slopes of −2/r₁ are cubics across each step, measured up from its lower end.
        nodes = gauss(4)[0]
        depths = (down[1:, None] - self._spans * nodes).ravel()
        toward = np.array(np.broadcast_arrays(radii[:, None], -depths))
        self._slopes = 2 * toward / np.hypot(radius, depths) ** 3
        self._basis = np.linalg.inv(np.vander(nodes, increasing=True))

    def __call__(self, wavenumber: float) -> Complexes:
        """W and its slopes in R and Z, (radii, heights, 3), for K = `wavenumber`."""
        t, weights = gauss(8)
        turns = wavenumber * self._spans
        felt = np.minimum(turns, _FORGOTTEN)
        powers = (felt / turns * t)[..., None] ** np.arange(4)
        pulls = (felt * weights * np.exp(-felt * t))[:, None] @ powers @ self._basis
        carried = np.exp(-np.clip(wavenumber * self._lags, 0.0, 50.0)) * (self._lags >= 0)
        gained = (pulls.swapaxes(1, 2) * carried[1:, None]).reshape(-1, len(carried))
        table = np.empty((3, *self.image.shape), dtype=complex)
        table[1:] = self._top_row(wavenumber)[..., None] * carried[0] + self._slopes @ gained
        table[0] = table[2] * (1 / wavenumber) - self.image
        return table.transpose(1, 2, 0)

    def _top_row(self, k: float) -> Complexes:
        """The two slopes, (2, radii), at the first height."""
        from scipy.special import j0, j1, y0, y1

        x, y = k * self._radii, k * self._top
        t, weights = gauss(48)
        first, last = np.arcsinh((min(y - _FORGOTTEN, 0.0) - _FORGOTTEN) / x), np.arcsinh(y / x)
        sinh = np.sinh(first[:, None] + (last - first)[:, None] * t)
        integrand = np.exp(x[:, None] * sinh - y) * (last - first)[:, None]
        wave, image = 2 * np.pi * np.exp(-y), 2 / np.hypot(x, y)
        radial = wave * (y1(x) + 1j * j1(x)) - 2 * (integrand * sinh) @ weights + image * y / x
        vertical = image - wave * (y0(x) + 1j * j0(x)) - 2 * integrand @ weights
        return k * k * np.array([radial * self._off_axis, vertical])
