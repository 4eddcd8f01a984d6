import numpy as np
import pytest

from octs.common.errors import OctsError
from octs.hydro.solve import solve
from tests.hydro.devices import at, ellipsoid, error, flap, problem, tube, water_column


@pytest.mark.parametrize("radius, draft, depth", [(5, 5, 20), (2, 10, 12), (8, 2, 10), (5, 4, 4.5)])
def test_the_series_and_the_panels_agree(radius, draft, depth):
    cylinder = tube(0, radius, -draft, 2).placed((7.0, 3.0, 0.0))
    series, panels = (
        solve(problem(cylinder, depth=depth, band=(0.02, 2.5), headings=(0.5,), method=method))
        for method in ("eigenfunction", "panels")
    )
    omega = np.array([0.02, 0.1, 0.4, 0.8, 1.2, 1.6, 2.0, 2.5])
    for ours, theirs in zip(at(series, omega, 0.5), at(panels, omega, 0.5), strict=True):
        for mode in range(5):
            assert error(ours[..., mode], theirs[..., mode]) < 0.015
    infinite = [solution.coefficients.added_mass_infinite for solution in (series, panels)]
    assert error(*infinite) < 0.01
    assert series.panels == 0
    assert not series.findings


@pytest.mark.parametrize(
    "bodies",
    [
        (ellipsoid(),),
        (flap(),),
        water_column(),
        (tube(2, 5, -5, 2),),
        (tube(0, 5, -9, -2),),
        (tube(0, 5, -20, 2),),
    ],
)
def test_other_shapes_are_refused(bodies):
    with pytest.raises(OctsError, match="one vertical cylinder"):
        solve(problem(*bodies, depth=20.0, method="eigenfunction"))


def test_deep_water_is_refused_with_the_limit():
    with pytest.raises(OctsError, match="at most 120 m"):
        solve(problem(tube(0, 5, -4, 2), method="eigenfunction"))
