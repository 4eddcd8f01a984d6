from dataclasses import replace

import pytest

from octs.metrics.hpq import Entrant, grade
from octs.metrics.prize import SEAS, WINDOW_S
from octs.metrics.summary import SeaSummary

# The long-crested seas' weights add up to this, on average over the seven sites.
WEIGHT = (0.886 + 0.860 + 0.941 + 0.884 + 0.995 + 0.932 + 0.720) / 7


def entrant(mooring=1e6, circle=10.0, ratio=8.0, impacts=0, realistic=1.0, control=5, ace=2.0):
    seas = {}
    for sea in SEAS:
        power = 1e5 * (realistic if sea.name.startswith("RWS") else 1)
        seas[sea.name] = SeaSummary(power, ratio * power, mooring, circle, impacts, WINDOW_S)
    return Entrant("device", ace, seas, control)


def grades(entrants, name):
    return [quality.factors[name].grade for quality in grade(entrants)]


def test_the_best_and_the_worst_get_the_ends_of_every_scale():
    best, worst = grade([entrant(), entrant(2e6, 20, 12, 40, 0.5, 1)])
    assert best.hpq_m_per_musd == pytest.approx(2 * 1.08 * 1.04 * 1.08 * 1.08 * 1.1 * 1.0)
    assert worst.hpq_m_per_musd == pytest.approx(2 * 0.92 * 0.96 * 0.92 * 0.92 * 0.9 * 0.92)
    assert best.partial_m_per_musd == best.hpq_m_per_musd


def test_each_measure_has_its_own_weights():
    device = entrant(impacts=10)
    storm = SeaSummary(1e5, 18e5, 3e6, 30.0, 30, WINDOW_S)
    [quality] = grade([replace(device, seas={**device.seas, "LIWS 1": storm})])
    measures = {name: factor.measure for name, factor in quality.factors.items()}
    assert measures == pytest.approx(
        {
            "mooring_force": 1e6 * (0.2 * WEIGHT + 0.6 * 2 + 0.2),
            "watch_circle": 10 * (0.2 * WEIGHT + 0.6 * 2 + 0.2),
            "peak_to_average": 0.6 * 8 * WEIGHT + 0.1 * 13 + 0.3 * 8,
            "end_stops": 10 * (0.4 * WEIGHT + 0.2 * 2 + 0.4),
            "realistic_seas": 1.0,
            "adaptive_control": 5,
        }
    )


def test_those_between_go_to_the_nearest_grade():
    field = [entrant(mooring=force) for force in (10, 11, 12.4, 15, 17, 20)]
    assert grades(field, "mooring_force") == [5, 5, 4, 3, 2, 1]


def test_only_a_device_with_no_impacts_is_sure_of_the_top_grade():
    assert grades([entrant(impacts=50), entrant(impacts=100)], "end_stops") == [3, 1]
    assert grades([entrant()], "end_stops") == [5]


def test_impacts_are_compared_over_the_same_time():
    short = entrant(impacts=10)
    seas = {name: replace(sea, duration_s=WINDOW_S / 4) for name, sea in short.seas.items()}
    a, b = grade([replace(short, seas=seas), entrant(impacts=40)])
    assert a.factors["end_stops"].measure == pytest.approx(b.factors["end_stops"].measure)


def test_too_much_power_in_realistic_seas_counts_like_too_little():
    field = [entrant(realistic=ratio) for ratio in (0.9, 1.2, 0.8, 1.4)]
    assert grades(field, "realistic_seas") == [5, 3, 3, 1]


def test_a_tie_is_the_middle_grade():
    assert grades([entrant(), entrant()], "watch_circle") == [3, 3]


def test_a_missing_factor_is_missing_and_not_one():
    full, lame, other = entrant(), entrant(2e6), entrant(3e6)
    seas = {**lame.seas, "LIWS 2": replace(lame.seas["LIWS 2"], peak_mooring_force_n=None)}
    first, second, _ = grade([full, replace(lame, seas=seas), other])
    factor = second.factors["mooring_force"]
    assert factor.factor is None and factor.missing == "no mooring force in LIWS 2"
    assert second.hpq_m_per_musd is None
    assert first.hpq_m_per_musd == pytest.approx(1.08 * first.partial_m_per_musd)
    assert "mooring_force" not in first.partial_factors


def test_one_device_has_nothing_to_be_graded_against():
    [quality] = grade([entrant(control=None)])
    assert quality.hpq_m_per_musd is None
    assert "no other device" in quality.factors["watch_circle"].missing
    assert quality.factors["adaptive_control"].missing


def test_nothing_recorded_gives_no_score():
    [quality] = grade([Entrant("blank", 2.0, {})])
    assert quality.partial_m_per_musd is None
    assert all(factor.missing for factor in quality.factors.values())
