import math

import pytest

from octs.common.errors import OctsError
from octs.metrics.estimate import FAMILIES, estimate


def test_the_worked_case():
    result = estimate("owc", 2.5, 9, 20, 0.7)
    assert result.wave_power_w_per_m == pytest.approx(27.6e3, rel=1e-3)
    assert result.absorbed_power_w == pytest.approx(27.6e3 * 20 * 0.4, rel=1e-3)
    assert result.electrical_power_w == pytest.approx(0.7 * result.absorbed_power_w)
    assert result.annual_energy_mwh == pytest.approx(result.electrical_power_w * 2628e-6)
    assert result.lcoe_usd_per_mwh == pytest.approx(304, abs=0.5)
    assert not result.warnings


def test_the_spectral_power_has_te_for_tp_and_feels_the_depth():
    deep, shallow = (estimate("owc", 2.5, 9, 20, 0.7, depth=depth) for depth in (math.inf, 20))
    assert deep.spectral_wave_power_w_per_m == pytest.approx(0.903 * 27.6e3, rel=2e-3)
    assert shallow.spectral_wave_power_w_per_m > 1.1 * deep.spectral_wave_power_w_per_m
    assert shallow.absorbed_power_w == deep.absorbed_power_w


@pytest.mark.parametrize(("tp", "match"), [(11, 1), (8, 0.8), (14, 0.8), (30, 0.3)])
def test_output_falls_away_from_the_natural_period(tp, match):
    result = estimate("attenuator", 2, tp, 10, 1)
    assert result.electrical_power_w / result.absorbed_power_w == pytest.approx(match)


def test_the_families_ranges():
    ranges = {name: (kind.lowest_ratio, kind.highest_ratio) for name, kind in FAMILIES.items()}
    assert ranges == {
        "owc": (0.30, 0.45),
        "point-absorber": (0.25, 0.40),
        "attenuator": (0.30, 0.50),
        "overtopping": (0.20, 0.35),
    }


def test_unusual_ratios_and_breaking_waves_are_doubted():
    ratio, breaking = estimate("owc", 8, 5, 20, 0.7, ratio=0.9).warnings
    assert "0.3 to 0.45" in ratio.message and "break" in breaking.message


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("owk", 2, 9, 10, 0.7), "Did you mean 'owc'"),
        (("owc", -2, 9, 10, 0.7), "Hs"),
        (("owc", 2, math.nan, 10, 0.7), "Tp"),
        (("owc", 2, 9, 0, 0.7), "width"),
        (("owc", 2, 9, 10, 70), "as a fraction"),
    ],
)
def test_bad_input_is_refused(arguments, words):
    with pytest.raises(OctsError, match=words):
        estimate(*arguments)
