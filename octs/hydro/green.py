"""The deep-water Green function, from Capytaine's compiled core.

G = 1/r + 1/r₁ + the wave term, where r₁ is the distance from the source's image in z = 0.
"""

import os
import tempfile
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from pathlib import Path
from typing import Any

import numpy as np

from octs.common.arrays import Complexes, Floats
from octs.common.files import cache_folder
from octs.geometry.panels.panels import Panels
from octs.geometry.skin import gauss

_CORE = "capytaine.green_functions.Delhommeau_float64"
# The core takes distances under 1e-5 for zero, so lengths near 1 go in magnified.
_MAGNIFY = 1e4
# After this many e-foldings, what lies above no longer counts.
_FORGOTTEN = 12.0


@cache
def _core() -> Any:
    """The compiled module by itself: importing the package round it costs ten solves of a buoy."""
    package = find_spec("capytaine")
    folder = Path(package.origin or "").parent / "green_functions" if package else Path()
    spec = PathFinder.find_spec(_CORE, [str(folder)])
    if spec and spec.loader:
        with suppress(ImportError):
            core = module_from_spec(spec)
            spec.loader.exec_module(core)
            return core
    # On Windows only the package knows where its libraries are. It makes a cache folder as it
    # loads, which we never use and which must not fail.
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["CAPYTAINE_CACHE_DIR"] = scratch
        try:
            return import_module(_CORE)
        finally:
            os.environ["CAPYTAINE_CACHE_DIR"] = str(cache_folder() / "capytaine")


class Rankine:
    """Integrals of 1/r over panels: exact within seven panel lengths, by one point beyond."""

    def __init__(self, panels: Panels) -> None:
        count, centres = len(panels), _MAGNIFY * panels.centres
        areas = _MAGNIFY**2 * panels.areas
        arrays = (
            panels.normals,
            _MAGNIFY * panels.corners.reshape(-1, 3),
            np.arange(1, 4 * count + 1, dtype=np.int32).reshape(-1, 4),
            centres,
            panels.normals,
            areas,
            _MAGNIFY * panels.lengths,  # as the radius, of which the core is exact within seven
            centres[:, None],
            areas[:, None],
        )
        self._count, self._arrays = count, [np.asfortranarray(array) for array in arrays]

    def __call__(self, points: Floats) -> Floats:
        """∫1/r and ∫∂(1/r)/∂n over each panel, (2, points, panels); the principal value."""
        single = np.zeros((len(points), self._count), dtype=complex, order="F")
        double = np.zeros((1, *single.shape), dtype=complex, order="F")
        _core().matrices.add_rankine_term_only(
            _MAGNIFY * points, *self._arrays, False, single, double
        )
        return -4 * np.pi * np.array([single.real / _MAGNIFY, double[0].real])


class WaveTerm:
    """The wave term W on a grid of `radii` R and `heights` Z = z + ζ, for exp(+iωt).

    `heights` are negative and descend in steps that are small against their depth. Capytaine's
    table-free function gives the top row. Its error of 0.4% there would swamp the slopes further
    down, which a thin plate depends on, so the other rows follow from ∂W/∂Z = K·(W + 2/r₁).
    Integrating for the slopes, and not for W, avoids the cancellation between W and 2/r₁.
    """

    def __init__(self, radii: Floats, heights: Floats) -> None:
        self._field = np.zeros((len(radii), 3), order="F")
        self._field[:, 0], self._field[:, 2] = radii, heights[0]
        radius, down = radii[:, None], -heights
        self._image = 2 / np.hypot(radius, down)
        self._spans, self._lags = np.diff(down)[:, None], down - down[:, None]
        # The slopes of −2/r₁ are cubics across each step, measured up from its lower end.
        nodes = gauss(4)[0]
        depths = (down[1:, None] - self._spans * nodes).ravel()
        self._slopes = (
            np.array(np.broadcast_arrays(radius, -depths)) * 2 / np.hypot(radius, depths) ** 3
        )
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
        table = np.empty((3, *self._image.shape), dtype=complex)
        table[1:] = (
            _top_row(self._field, wavenumber)[..., None] * carried[0] + self._slopes @ gained
        )
        table[0] = table[2] * (1 / wavenumber) - self._image
        return table.transpose(1, 2, 0)


def _top_row(field: Floats, wavenumber: float) -> Complexes:
    """The two slopes at points (R, 0, Z), by the approximation of Liang, Wu and Noblesse."""
    core, none = _core(), np.empty(1)
    _, slope = core.interface.vectorized_wave_part_infinite_depth(
        field,
        np.zeros_like(field),
        wavenumber,
        1,
        core.constants.liang_wu_noblesse,
        none,
        none,
        np.empty((1, 1, 1)),
        core.constants.low_freq,
    )
    # Capytaine's time goes as exp(−iωt).
    return slope.T[::2].conj()
