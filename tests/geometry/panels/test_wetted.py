import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from octs.geometry.panels.symmetry import mirrored
from octs.geometry.panels.waterplane import clearance
from octs.geometry.panels.wetted import wetted
from octs.geometry.solids import Block, Drum, Polyhedron
from tests.hydro import devices
from tests.hydro.devices import ellipsoid, tube

sizes, rises = st.floats(1, 12), st.floats(-1.5, 0.8)


def triangulated(box):
    low, high = box.bounds()
    corners = np.array([[x, y, z] for x in (0, 1) for y in (0, 1) for z in (0, 1)])
    faces = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
    quads = (low + corners * (high - low))[faces]
    return Polyhedron(np.vstack([quads[:, [0, 1, 2, 2]], quads[:, [0, 2, 3, 3]]]))


@st.composite
def solids(draw):
    a, b, c, rise = draw(sizes), draw(sizes), draw(sizes), round(draw(rises), 2)
    box = Block((a, b, 2 * c))
    kinds = [
        ellipsoid(a, c),
        tube(a, a + b, -c, c),
        box,
        triangulated(box),
        Drum(c, a),
        Drum(c, b, axis=1),
    ]
    return draw(st.sampled_from(kinds)).placed((0.0, 0.0, rise * c))


def panels_of(*bodies, depth=math.inf):
    return wetted([body if isinstance(body, tuple) else (body,) for body in bodies], depth).panels


@given(solids())
def test_panels_enclose_the_displaced_volume_and_face_the_water(solid):
    panels, skin = panels_of(solid), solid.skin(0.0, 24)
    volume = skin.points[:, 2] @ skin.vectors[:, 2]
    assert (panels.centres * panels.vectors).sum(axis=0) == pytest.approx(volume, rel=0.02)
    assert panels.areas.sum() == pytest.approx(skin.area, rel=0.02)
    assert panels.corners[..., 2].max() < 1e-9
    assert abs(((panels.points - panels.centres) * panels.normals).sum(axis=1)).max() < 1e-9


@given(solids(), st.floats(0.01, 100))
def test_a_scaled_solid_has_scaled_panels_and_both_mirror_planes(solid, scale):
    panels, scaled = panels_of(solid), panels_of(solid.placed((0, 0, 0), scale))
    assert len(scaled) == len(panels)
    assert np.sort(scaled.areas) == pytest.approx(np.sort(panels.areas) * scale**2)
    assert mirrored(panels).mirrors == (0, 1)


@pytest.mark.parametrize(
    "bodies, depth, areas",
    [
        (devices.water_column(), math.inf, [np.pi * (60 + 9 + 24), np.pi * 16]),
        ((tube(0, 5, -10, 2),), 10.0, [np.pi * 100]),
        ((devices.flap(),), 10.0, [440]),
        (devices.drums(2, 3.0, 10.0, gap=0.0), math.inf, [np.pi * 34.5] * 2),
        ((Block((4, 4, 4)), Block((10, 10, 2), (0, 0, -3))), math.inf, [32, 264]),
        (
            (tube(0, 2, -3, 2), Block((10, 10, 2), (0, 0, -4))),
            math.inf,
            [np.pi * 12, 280 - np.pi * 4],
        ),
        ((triangulated(Block((4, 4, 4))), Block((4, 4, 2), (0, 0, -3))), math.inf, [32, 48]),
    ],
)
def test_shared_walls_and_the_sea_bed_are_not_wet(bodies, depth, areas):
    panels = panels_of(*bodies, depth=depth)
    assert np.bincount(panels.owners, panels.areas) == pytest.approx(areas, rel=0.01)


def test_a_thin_plate_has_like_panels_on_its_two_sides():
    panels = panels_of(*devices.rm3())
    flat = panels[(abs(panels.normals[:, 2]) > 0.99) & (panels.centres[:, 2] < -28)]
    radii, upper = np.hypot(*flat.points[:, :2].T).round(6), flat.normals[:, 2] > 0
    assert set(radii[upper]) == set(radii[~upper & (radii > 3)])


def test_a_moonpool_is_open_water_until_a_piston_fills_it():
    points = np.array([[0.0, 0.0], [4.5, 0.0], [6.0, 0.0]])
    tube_, piston = devices.water_column()
    assert clearance(panels_of(tube_), points) == pytest.approx([0, 0.5, 0], abs=0.02)
    assert clearance(panels_of(tube_, piston), points) == pytest.approx([5, 0.5, 0], abs=0.02)


def test_mirror_planes_are_found_where_there_are_any():
    def planes(place):
        return mirrored(panels_of(Block((2, 4, 4)), ellipsoid(2, at=place))).mirrors

    assert [planes(place) for place in ((9, 0, 0), (0, 9, 0), (9, 9, 0))] == [(1,), (0,), ()]
    assert mirrored(panels_of(devices.flap(), devices.frame())).mirrors == (0, 1)
