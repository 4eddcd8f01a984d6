import json

import pytest

from octs.cli.main import main


@pytest.fixture
def resource(capsys):
    def resource(*words, status=0):
        assert main(["resource", *map(str, words)]) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in words else out

    return resource


def test_a_site_with_its_credit(resource):
    assert "Puertos del Estado" in " ".join(resource("bilbao").split())
    found = resource("bilbao", "--json")
    assert found["wave_power_w_per_m"] == pytest.approx(25_800, rel=0.002)
    assert sum(state["probability"] for state in found["sea_states"]) == pytest.approx(1)
    assert set(found["sea_states"][0]) == {"hs_m", "tp_s", "probability"}
    assert (found["records"], found["reduction_error"], found["warnings"]) == (None, None, [])


def test_reduction_keeps_the_power_at_a_depth_and_reports_its_error(resource):
    full = resource("bilbao", "--depth", 30, "--json")
    reduced = resource("bilbao", "--depth", 30, "--reduce", 28, "--json")
    assert reduced["wave_power_w_per_m"] == pytest.approx(full["wave_power_w_per_m"])
    assert 1.05 < full["wave_power_w_per_m"] / 25_800 < 1.2  # the group speed peaks at kh = 1.2
    assert len(reduced["sea_states"]) == 28
    assert 0 < reduced["reduction_error"] < 0.02


def test_a_file_is_accounted_for(resource, tmp_path):
    path = tmp_path / "buoy [b].csv"
    path.write_text("date;Hs [bold];T\n1.3.2020;2,0;6\n2.3.2020;-999;6\n")
    assert "line 1: the file doesn't say" in resource(path, status=2)
    text = resource(path, "--period", "Tz")
    assert "1 used, 1 skipped" in text
    assert "Hs [bold]" in text
    assert "only part of the year" in text
    (state,) = resource(path, "--period", "tz", "--gamma", 1, "--json")["sea_states"]
    assert state["tp_s"] == pytest.approx(6 / 0.711, rel=0.002)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["bilboa"], "Did you mean 'bilbao'"),
        (["absent.csv"], "absent.csv: there is no such file"),
        (["bilbao", "--gamma", "nan"], "--gamma must be from 1 to 20"),
        (["bilbao", "--reduce", "0"], "least is 1"),
        (["bilbao", "--period", "te"], "--period is for files"),
    ],
)
def test_bad_input(resource, words, message):
    assert message in resource(*words, status=2)
