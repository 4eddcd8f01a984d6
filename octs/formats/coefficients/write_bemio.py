"""Coefficients as the HDF5 file that WEC-Sim reads, impulse responses included."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from octs.common.arrays import Floats
from octs.formats import hdf5
from octs.formats.coefficients.imported import ImportedBody
from octs.hydro.coefficients import Coefficients

if TYPE_CHECKING:
    import h5py

# BEMIO's default, which is longer than the 60 s that WEC-Sim convolves over unless told otherwise.
_DURATION = 100.0
_FADE = 1.5


def write_bemio(path: Path, coefficients: Coefficients, bodies: Sequence[ImportedBody]) -> None:
    """The coefficients must be about the centres of mass, as WEC-Sim has no other centres."""
    omega, water = coefficients.omega, coefficients.water
    weight = water.density * water.gravity
    grid, time = _grids(omega)
    memory, at_infinity = _radiation_memory(coefficients, grid, time)
    either_side = np.r_[-time[:0:-1], time]
    response = _excitation_response(coefficients, grid, either_side)
    excitation = coefficients.excitation.T / weight
    tables: dict[str, np.ndarray] = {
        "added_mass/all": np.moveaxis(coefficients.added_mass, 0, 2) / water.density,
        "added_mass/inf_freq": at_infinity / water.density,
        "radiation_damping/all": np.moveaxis(coefficients.damping, 0, 2) / (water.density * omega),
        "radiation_damping/impulse_response_fun/K": np.moveaxis(memory, 0, 2) / water.density,
        "excitation/impulse_response_fun/f": response.T / weight,
    }
    # BEMIO marks the two parts of the excitation as unknown in this way too.
    unknown = np.full(excitation.shape, complex(math.nan, math.nan))
    for part, force in (("", excitation), ("scattering/", unknown), ("froude-krylov/", unknown)):
        forms = {"re": force.real, "im": force.imag, "mag": abs(force), "phase": np.angle(force)}
        tables |= {f"excitation/{part}{name}": values for name, values in forms.items()}

    with hdf5.created(path) as file:
        file["bem_data/code"] = np.bytes_("OCTS")
        waves = file.create_group("simulation_parameters")
        _put(waves, scaled=0, g=water.gravity, rho=water.density, w=omega, T=2 * np.pi / omega)
        _put(waves, wave_dir=np.degrees(coefficients.headings))
        if math.isinf(water.depth):
            waves["water_depth"] = np.bytes_("infinite")
        else:
            _put(waves, water_depth=water.depth)
        for index, (body, centre) in enumerate(zip(bodies, coefficients.centres, strict=True)):
            about = file.create_group(f"body{index + 1}/properties")
            about["name"] = np.bytes_(body.name.encode())
            _put(about, body_number=index + 1, cg=centre, cb=body.centre_of_buoyancy or centre)
            _put(about, disp_vol=body.volume or 0, dof=6)
            _put(about, dof_start=6 * index + 1, dof_end=6 * index + 6)
            group = file.create_group(f"body{index + 1}/hydro_coeffs")
            _put(group, **{name: t[6 * index : 6 * index + 6] for name, t in tables.items()})
            stiffness = np.zeros((6, 6)) if body.stiffness is None else body.stiffness
            _put(group, linear_restoring_stiffness=stiffness / weight)
            _put(group["radiation_damping/impulse_response_fun"], t=time, w=grid)
            _put(group["excitation/impulse_response_fun"], t=either_side, w=grid)


def _put(group: "h5py.Group", **tables: ArrayLike) -> None:
    """MATLAB has no fewer than two dimensions, and reads these columns as its rows."""
    for name, values in tables.items():
        array = np.asarray(values, dtype=float)
        group[name] = array.reshape(-1, 1) if array.ndim < 2 else array


def _grids(omega: Floats) -> tuple[Floats, Floats]:
    """Frequencies and times that are each fine enough for the other's range."""
    top = _FADE * omega[-1]
    steps = min(max(1000, math.ceil(_DURATION * top)), 5000)
    return np.linspace(0, top, steps + 1)[1:], np.linspace(0, _DURATION, steps + 1)


def _weights(coefficients: Coefficients, grid: Floats) -> Floats:
    """The rectangle rule, faded beyond the band, where a sudden end would ring."""
    beyond = np.clip((grid / coefficients.omega[-1] - 1) / (_FADE - 1), 0, 1)
    return grid[0] * np.cos(np.pi / 2 * beyond) ** 2


def _radiation_memory(found: Coefficients, grid: Floats, time: Floats) -> tuple[Floats, Floats]:
    """K(t), (len(time), d, d), and the added mass at infinity that goes with it, (d, d)."""
    weights = _weights(found, grid) * np.minimum(grid / found.omega[0], 1) ** 2
    cosines = 2 / np.pi * weights * np.cos(np.outer(time, grid))
    memory = np.tensordot(cosines, found.radiation_at(grid)[1], 1)
    # By Ogilvie's relation, so that WEC-Sim's convolution gives back the added mass in the band.
    sines = time[1] * np.sin(np.outer(found.omega, time)) / found.omega[:, None]
    return memory, np.median(found.added_mass + np.tensordot(sines, memory, 1), axis=0)


def _excitation_response(found: Coefficients, grid: Floats, time: Floats) -> Floats:
    """(len(time), h, d): the force from a unit impulse of elevation at x = y = 0."""
    force = found.excitation_at(grid, found.headings) * _weights(found, grid)[:, None, None]
    angles = np.outer(time, grid)
    steady = force[0].real / 2
    waves = np.tensordot(np.cos(angles), force.real, 1) - np.tensordot(
        np.sin(angles), force.imag, 1
    )
    return (steady + waves) / np.pi
