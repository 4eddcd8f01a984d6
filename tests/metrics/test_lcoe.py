import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from octs.metrics.lcoe import Cost, energy_yield, lcoe, rating_for
from tests.metrics.rm3_workbook import IN_SHARED, rm3_tables


def test_the_rm3_workbooks_energy(shared):
    *_, probability, absorbed = (table.ravel() for table in rm3_tables(shared / IN_SHARED))
    assert probability @ absorbed == pytest.approx(108.4e3, abs=50)
    result = energy_yield(0.8 * absorbed, probability, 286e3, 0.95, 0.98)
    assert result.electrical_power_w == pytest.approx(85.9e3, abs=50)
    assert result.capacity_factor == pytest.approx(0.3004, abs=5e-5)
    assert result.annual_energy_mwh == pytest.approx(700.7, abs=0.05)
    assert rating_for(0.3, 0.8 * absorbed, probability) == pytest.approx(286e3, abs=500)


def test_the_rm3_workbooks_cost_of_energy_for_a_hundred_devices():
    costs = [Cost("capital", "", capital_usd=3.8979e6), Cost("operation", "", yearly_usd=93_588)]
    result = lcoe(costs, 0.11258, 700.74)
    assert result.lcoe_usd_per_mwh == pytest.approx(759.78, abs=0.05)
    assert [s.usd_per_mwh for s in result.breakdown] == pytest.approx([626.23, 133.56], abs=0.02)


@given(st.lists(st.floats(1, 1e6), min_size=1, max_size=30), st.floats(0.05, 0.95))
def test_the_rating_gives_the_capacity_factor(powers, target):
    power, probability = np.array(powers), np.full(len(powers), 1 / len(powers))
    rated = rating_for(target, power, probability)
    assert energy_yield(power, probability, rated, 1, 1).capacity_factor == pytest.approx(target)


def test_a_device_that_seldom_runs_is_rated_at_its_highest_power():
    assert rating_for(0.3, np.array([0.0, 5.0, 9.0]), np.array([0.8, 0.1, 0.1])) == 9
    assert rating_for(0.3, np.zeros(2), np.array([0.5, 0.5])) == 0
