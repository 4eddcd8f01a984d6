"""Against WAMIT's results for the same bodies."""

import numpy as np
import pytest

import octs
from octs.formats.coefficients.read import read_coefficients
from octs.formats.meshes.read import read_mesh
from octs.hydro.checks import check
from octs.hydro.solve import solve
from tests.hydro.devices import at, codes, ellipsoid, error, problem, rm3


def wamit(shared, name):
    return read_coefficients(shared / "data" / "bem" / f"wamit-{name}" / f"{name}.out").coefficients


def test_the_sphere_from_long_waves_to_past_its_irregular_frequencies(shared):
    theirs = wamit(shared, "sphere")
    omega = theirs.omega[(theirs.omega > 0.39) & (theirs.omega < 3.01)]
    ours = solve(problem(ellipsoid(), depth=50.0, band=(0.4, 3.0))).coefficients.about(
        theirs.centres
    )
    (mass, damping), (their_mass, their_damping) = (c.radiation_at(omega) for c in (ours, theirs))
    for i, j in ((0, 0), (2, 2), (4, 4), (0, 4)):
        assert mass[:, i, j] == pytest.approx(their_mass[:, i, j], rel=0.02)
        assert error(damping[:, i, j], their_damping[:, i, j]) < 0.01
        # Heave damping has fallen to a seventh of its peak by 2.9 rad/s. Beyond, WAMIT's lies up
        # to 2.4% above ours, and finer panels widen the gap.
        rows = omega < (2.89 if i == 2 else 3.1)
        assert damping[rows, i, j] == pytest.approx(their_damping[rows, i, j], rel=0.02)
    force, their_force = (c.excitation_at(omega)[:, 0, [0, 2, 4]] for c in (ours, theirs))
    assert abs(force) == pytest.approx(abs(their_force), rel=0.02)
    # The file gives phases in whole degrees.
    assert abs(np.angle(force / their_force, deg=True)).max() < 2
    assert not check(theirs, (0.4, 3.0))


def test_rm3_with_its_thin_plate(shared):
    theirs, omega = wamit(shared, "rm3"), [0.4, 0.8, 1.2, 1.6]
    mass, damping, force = at(solve(problem(*rm3())), omega)
    their_mass, their_damping = theirs.radiation_at(omega)
    assert mass[:, 8, 8] == pytest.approx(their_mass[:, 8, 8], rel=0.05)
    assert mass[:, 2, 2] == pytest.approx(their_mass[:, 2, 2], rel=0.02)
    assert damping[:, 2, 2] == pytest.approx(their_damping[:, 2, 2], rel=0.02)
    assert force[:, 2] == pytest.approx(theirs.excitation_at(omega)[:, 0, 2], rel=0.02)
    result = octs.evaluate(octs.load(shared / "models" / "rm3-shapes.toml"))
    assert result.absorbed_power_w == pytest.approx(112.3e3, rel=0.05)


def test_a_drawing_with_long_triangles_gives_what_its_outline_gives(shared):
    mesh, _ = read_mesh(shared / "data" / "meshes" / "rm3-float.stl", offset=(0, 0, -0.72))
    omega = np.array([0.4, 0.7, 1.0])
    meshed, shaped = (at(solve(problem(body, quality="draft")), omega) for body in (mesh, rm3()[0]))
    for ours, theirs in zip(meshed, shaped, strict=True):
        assert error(ours[..., 2], theirs[..., 2]) < 0.03


def test_a_thin_plate_with_unlike_faces_on_its_two_sides_is_doubted(shared):
    mesh, _ = read_mesh(shared / "data" / "meshes" / "rm3-spar.stl", offset=(0, 0, -21.29))
    assert codes(solve(problem(mesh, band=(0.6, 1.2), quality="draft"))) & {"asymmetry", "haskind"}
