"""Bodies that take their hydrodynamics from another code's output."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from octs.common.arrays import MODES
from octs.common.errors import OctsError
from octs.common.notices import Notice
from octs.formats.coefficients.imported import Imported
from octs.geometry.hydrostatics import Hydrostatics
from octs.hydro.checks import check
from octs.hydro.problem import Solution
from octs.model.schema.body import Body
from octs.model.spec import Spec
from octs.study.hulls import Hull
from octs.study.places import body_error, body_notice, node_key
from octs.study.wet import WetBodies
from octs.waves.water import Water


def import_bodies(
    spec: Spec, hulls: dict[str, Hull], directory: Path, band: tuple[float, float]
) -> tuple[dict[str, Hull], list[WetBodies]]:
    """The hulls with the files' hydrostatics, and a group of coupled bodies for each file."""
    water, hulls = spec.environment.water(), dict(hulls)
    files: dict[Path, tuple[Imported, list[str | None]]] = {}
    for name, body in spec.bodies.items():
        if body.coefficients is None:
            continue
        path = (directory / body.coefficients.file).resolve()
        if path not in files:
            imported = _read(name, directory / body.coefficients.file, water)
            files[path] = imported, [None] * len(imported.bodies)
        imported, names = files[path]
        index = body.coefficients.body - 1
        if index >= len(names):
            cause = f"there is no body {index + 1}: {path.name} has {len(names)}"
            raise body_error(name, cause, "coefficients", "body")
        if names[index] is not None:
            cause = f"body {index + 1} of {path.name} is already '{names[index]}'"
            raise body_error(name, cause, "coefficients", "body")
        names[index] = name
        hulls[name] = _with_file(name, body, hulls[name], imported, water)
    return hulls, [_group(path, *found, hulls, water, band) for path, found in files.items()]


def _read(name: str, path: Path, water: Water) -> Imported:
    from octs.formats.coefficients.read import read_coefficients

    try:
        return read_coefficients(path, water.density, water.gravity)
    except OctsError as error:
        raise error.at(*node_key("bodies", name, "coefficients")) from None


def _with_file(name: str, body: Body, hull: Hull, imported: Imported, water: Water) -> Hull:
    assert body.coefficients is not None
    index, file = body.coefficients.body - 1, body.coefficients.file
    own, coefficients = imported.bodies[index], imported.coefficients
    for mode in body.dofs if coefficients.known is not None else ():
        if not coefficients.known[6 * index + MODES.index(mode)]:  # type: ignore[index]
            raise body_error(name, f"{file} has no coefficients for {mode}; leave it out", "dofs")

    pivot = coefficients.centres[index]
    if not imported.centres_known:
        if body.centre_of_mass is None and set(body.dofs) & set(MODES[3:]):
            cause = f"{file} has no rotation centre; give it as the body's centre_of_mass"
            raise body_error(name, cause)
        pivot = np.add(body.position, body.centre_of_mass or 0.0)

    hydrostatics, notices = hull.hydrostatics, list(hull.notices)
    volume = own.volume or hull.volume or (body.mass or 0.0) / water.density
    if own.stiffness is not None and volume:
        centre = own.centre_of_buoyancy or (hydrostatics.centre if hydrostatics else pivot)
        stiffness = own.stiffness / (water.density * coefficients.water.gravity)
        hydrostatics = Hydrostatics.of_stiffness(volume, np.array(centre), stiffness, pivot)
    if hydrostatics is None:
        lack = (
            "displacement; give the body a mass"
            if own.stiffness is not None
            else "hydrostatics; give the body its shape"
        )
        raise body_error(name, f"{file} has no {lack} as well", "coefficients")
    if hull.volume and abs(hull.volume / volume - 1) > 0.05:
        message = (
            f"Its shape displaces {hull.volume:,.4g} m³, but {file} says {volume:,.4g} m³, more than "
            "5% apart. Check that the shape and its position are those of the file."
        )
        notices.append(body_notice(name, message, "import"))
    if any(body.position) and not hull.solids and body.centre_of_mass is None:
        message = f"Its position is not used: the body stays where {file} has it."
        notices.append(body_notice(name, message, "import"))
    area = hull.wetted_area if hull.solids else None
    return replace(
        hull, hydrostatics=hydrostatics, pivot=pivot, wetted_area=area, notices=tuple(notices)
    )


def _group(
    path: Path,
    imported: Imported,
    names: list[str | None],
    hulls: dict[str, Hull],
    water: Water,
    band: tuple[float, float],
) -> WetBodies:
    coefficients = imported.coefficients
    if not imported.centres_known:
        centres = [np.zeros(3) if name is None else hulls[name].pivot for name in names]
        coefficients = replace(coefficients, centres=np.array(centres))
    first = next(name for name in names if name)
    messages = [*imported.notes, *_doubts(path.name, imported, names, water)]
    notices: list[Notice] = [body_notice(first, message, "import") for message in messages]
    return WetBodies(
        tuple(names), Solution(coefficients, check(coefficients, band)), None, tuple(notices)
    )


def _doubts(file: str, imported: Imported, names: list[str | None], water: Water) -> Iterator[str]:
    theirs = imported.coefficients.water
    if not imported.depth_known:
        yield f"{file} doesn't give its depth. Check that it is the model's: {_depth(water)}."
    elif not math.isclose(theirs.depth, water.depth, rel_tol=0.02):
        yield (
            f"{file} was solved for {_depth(theirs)}, but the model has {_depth(water)}. "
            "Set the environment's depth to the file's."
        )
    if unused := [str(number) for number, name in enumerate(names, 1) if name is None]:
        yield f"Body {', '.join(unused)} of {file} is not in the model, so it is held still."


def _depth(water: Water) -> str:
    return "deep water" if math.isinf(water.depth) else f"{water.depth:g} m of water"
