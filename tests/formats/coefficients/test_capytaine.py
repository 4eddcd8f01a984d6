"""Files that Capytaine itself writes, as netCDF and in WAMIT's and Nemoh's formats."""

from dataclasses import replace

import capytaine as cpt
import numpy as np
import pytest
import xarray as xr
from capytaine.io.xarray import separate_complex_values

from octs.common.errors import OctsError
from octs.formats.coefficients.read import read_coefficients

OMEGA, HEADINGS, CENTRE = [0.3, 0.8, 1.3], [0.0, np.pi / 4], (6.0, 2.0, -0.5)


def box(name, x, rotation_centre, centre_of_mass):
    mesh = cpt.mesh_parallelepiped(size=(4, 3, 4), center=(x, 2, 0), resolution=(2, 2, 4))
    dofs = cpt.rigid_body_dofs(rotation_center=rotation_centre)
    return cpt.FloatingBody(mesh, dofs, center_of_mass=centre_of_mass, name=name).immersed_part()


def solved(body, **coordinates):
    cases = {"wave_direction": HEADINGS, "radiating_dof": list(body.dofs), "rho": 1025.0}
    solver = cpt.BEMSolver(green_function=cpt.LiangWuNoblesseGF(), method="direct")
    return solver.fill_dataset(xr.Dataset(coords=cases | coordinates), body, progress_bar=False)


@pytest.fixture(scope="module")
def dataset():
    return solved(box("hull", 6, CENTRE, (6.0, 2.0, -1.25)), omega=OMEGA)


def saved(dataset, path, engine="scipy"):
    data = separate_complex_values(dataset)
    for name in ("radiating_dof", "influenced_dof"):
        data[name] = data[name].astype(str)
    data.to_netcdf(path, engine=engine)
    return path


def assert_same(found, dataset):
    order = ("omega", "influenced_dof", "radiating_dof")
    force = dataset.excitation_force.transpose("omega", "wave_direction", "influenced_dof")
    for ours, theirs in [
        (found.added_mass, dataset.added_mass.transpose(*order)),
        (found.damping, dataset.radiation_damping.transpose(*order)),
        (found.excitation, force.conj()),
    ]:
        np.testing.assert_allclose(ours, theirs, atol=1e-5 * float(abs(theirs).max()))


@pytest.mark.parametrize("engine", ["scipy", "h5netcdf"])
def test_netcdf_3_and_4(dataset, tmp_path, engine):
    imported = read_coefficients(saved(dataset, tmp_path / "a.nc", engine))
    assert_same(imported.coefficients, dataset)
    (body,) = imported.bodies
    assert imported.notes == () and imported.centres_known
    assert imported.coefficients.centres[0] == pytest.approx(CENTRE)
    assert (body.volume, *body.centre_of_buoyancy) == pytest.approx((24, 6, 2, -1))
    # Capytaine's has the weight at the centre of mass, 0.75 m below the rotation centre.
    with_weight = float(
        dataset.hydrostatic_stiffness.sel(influenced_dof="Pitch", radiating_dof="Pitch")
    )
    assert body.stiffness[4, 4] == pytest.approx(with_weight - 1025 * 9.81 * 24 * 0.75)


def test_long_waves_lift_the_hull_as_they_pass_it(dataset, tmp_path):
    found = read_coefficients(saved(dataset, tmp_path / "a.nc")).coefficients
    assert np.angle(found.excitation[0, 0, 2]) == pytest.approx(-(0.3**2) / 9.81 * 6, abs=0.005)


def test_its_export_to_wamit(dataset, tmp_path):
    cpt.export_dataset(str(tmp_path / "run"), dataset, format="wamit")
    # It puts the motion first where WAMIT puts the force, which only a coarse mesh can show.
    found = read_coefficients(tmp_path / "run.1").coefficients
    turned = {name: getattr(found, name).swapaxes(1, 2) for name in ("added_mass", "damping")}
    assert_same(replace(found, **turned), dataset)


def test_its_export_to_nemoh(dataset, tmp_path):
    cpt.export_dataset(str(tmp_path), dataset.copy(), format="nemoh")
    modes = "6\n" + "".join(
        f"{1 + m // 3} {' '.join(map(str, [*np.eye(3)[m % 3], *CENTRE]))}\n" for m in range(6)
    )
    (tmp_path / "Nemoh.cal").write_text(
        f"1025\n9.81\n0\n0 0\n1\nhull.dat\n1 1\n{modes}{modes}0\n3 0.3 1.3\n2 0 45\n"
    )
    imported = read_coefficients(tmp_path)
    assert_same(imported.coefficients, dataset)
    assert imported.bodies[0].volume == pytest.approx(24)


def test_an_older_dataset_has_its_hydrostatics_worked_out_from_its_inertia(dataset, tmp_path):
    newer = ["rotation_center", "center_of_mass", "center_of_buoyancy", "disp_mass", "body"]
    old = read_coefficients(saved(dataset.drop_vars(newer), tmp_path / "old.nc"))
    new = read_coefficients(saved(dataset, tmp_path / "new.nc"))
    np.testing.assert_allclose(old.bodies[0].stiffness, new.bodies[0].stiffness, atol=1e-3)
    assert not old.centres_known and "no displacement" in old.notes[0]


def test_two_bodies_by_period_with_few_modes_and_a_generalised_one(tmp_path):
    fore, aft = box("fore", 0, (0, 2, -1), (0, 2, -1)), box("aft", 9, (9, 2, -2), (9, 2, -2))
    both = fore + aft.with_only_dofs(["Pitch", "Heave"])
    data = solved(both, period=[9.0, 6.0, 4.0]).isel(radiating_dof=[7, 6, 2, 1])
    names = {"fore__Sway": "fore__Bulge"}
    for name in ("radiating_dof", "influenced_dof"):
        data[name] = [names.get(dof, dof) for dof in map(str, data[name].values)]
    imported = read_coefficients(saved(data, tmp_path / "a.nc"))
    found = imported.coefficients
    assert np.flatnonzero(found.known).tolist() == [2, 8, 10]
    assert found.omega == pytest.approx(2 * np.pi / np.array([9, 6, 4]))
    assert found.centres == pytest.approx(np.array([[0, 2, -1], [9, 2, -2]]))
    pair = data.added_mass.sel(period=6.0, influenced_dof="fore__Heave", radiating_dof="aft__Pitch")
    assert found.added_mass[1, 2, 10] == pytest.approx(float(pair))
    assert "generalised" in imported.notes[0]


def test_conjugated_phases_are_noticed(dataset, tmp_path):
    flipped = dataset.assign(
        {k: dataset[k].conj() for k in ("Froude_Krylov_force", "diffraction_force")}
    )
    assert (
        "every phase is reversed" in read_coefficients(saved(flipped, tmp_path / "a.nc")).notes[0]
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda d: d.drop_vars("added_mass"), "no 'added_mass'"),
        (lambda d: d.drop_vars(["excitation_force", "diffraction_force"]), "no excitation"),
        (lambda d: d.drop_vars("water_depth").expand_dims(water_depth=[9.0, 20.0]), "2 values of"),
        (lambda d: d.assign_coords(forward_speed=2.0), "forward speed"),
    ],
)
def test_datasets_that_cannot_be_used(dataset, tmp_path, change, cause):
    with pytest.raises(OctsError, match=rf"a\.nc.*{cause}"):
        read_coefficients(saved(change(dataset), tmp_path / "a.nc"))
