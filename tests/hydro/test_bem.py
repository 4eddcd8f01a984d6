"""The fast paths against stock Capytaine, and against each other, on the same panels."""

import math

import numpy as np
import pytest

from octs.geometry.panels.panels import Panels
from octs.geometry.panels.symmetry import mirrored, rotational
from octs.geometry.solids import Block
from octs.hydro.bem import PanelSolver
from octs.hydro.layout import lay_out
from tests.hydro.devices import drums, ellipsoid, error, tube
from tests.hydro.stock import capytaine, stock_body, stock_solve

DEVICES = {
    "rings": (((ellipsoid(5, 3),), (tube(0, 4, -9, -7),)), 0.4),
    "two planes": (drums(3, 3.0, 10.0), 0.5),
    "one plane": (((Block((4, 8, 6)),), (ellipsoid(3, at=(9, 0, 0)),)), 0.5),
    "no symmetry": (((Block((4, 8, 6)),), (ellipsoid(3, at=(9, 5, 0)),)), 0.5),
}


def solver_of(layout, panels, symmetry=None):
    if symmetry is None:
        symmetry = rotational(len(panels), layout.around) if layout.around else mirrored(panels)
    return PanelSolver(panels, symmetry, layout.centres, layout.depth, layout.highest_wavenumber)


@pytest.fixture(scope="module")
def stock():
    cpt = capytaine()
    # A quarter of the usual table is made in a second, not in eighteen.
    green = cpt.Delhommeau(
        tabulation_nr=300,
        tabulation_rmax=30.0,
        tabulation_nz=200,
        tabulation_nb_integration_points=251,
        tabulation_cache_dir=None,
        finite_depth_prony_decomposition_method="fortran",
    )
    return cpt.BEMSolver(green_function=green, method="direct")


@pytest.mark.parametrize("depth", [math.inf, 14.0])
@pytest.mark.parametrize("name", DEVICES)
def test_each_path_equals_stock_capytaine(stock, name, depth):
    bodies, fineness = DEVICES[name]
    layout = lay_out(bodies, depth, fineness)
    panels = Panels.of_faces(layout.panels.corners, layout.panels.owners)
    omega, heading = 0.9 * math.sqrt(layout.unit / 9.81), 0.6
    body = stock_body(panels, layout.centres, range(6 * len(bodies)))
    added_mass, damping, excitation = stock_solve(stock, body, omega, layout.water, heading)
    ours = solver_of(layout, panels)(omega)
    assert error(ours.radiation.real, added_mass) < 0.005
    assert error(-omega * ours.radiation.imag, damping) < 0.005
    assert error(ours.excitation(np.array([heading]))[0], excitation) < 0.005


@pytest.mark.parametrize("name, copies", [("rings", 12), ("two planes", 4), ("one plane", 2)])
def test_symmetry_changes_nothing_but_the_work(name, copies):
    layout = lay_out(DEVICES[name][0], 30.0, DEVICES[name][1])
    panels = layout.panels
    assert (layout.around or len(mirrored(panels).orbits)) == copies
    plain = solver_of(layout, panels, mirrored(panels, axes=()))
    headings = np.array([0.0, 0.7, 4.0])
    for omega in (0.3, math.inf):
        fast, slow = solver_of(layout, panels)(omega), plain(omega)
        assert error(fast.radiation, slow.radiation) < 1e-4
        if math.isfinite(omega):
            assert error(fast.excitation(headings), slow.excitation(headings)) < 1e-4
