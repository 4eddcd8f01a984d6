"""Integrals of 1/r over panels, from Capytaine's compiled core."""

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

from octs.common.arrays import Floats
from octs.common.files import cache_folder
from octs.geometry.panels.panels import Panels

_CORE = "capytaine.green_functions.Delhommeau_float64"
# The core takes distances under 1e-5 for zero, so lengths near 1 go in magnified.
_MAGNIFY = 1e4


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
    """Exact within seven panel lengths, by one point beyond."""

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
            _MAGNIFY * panels.lengths,  # the core is exact within seven of these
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
