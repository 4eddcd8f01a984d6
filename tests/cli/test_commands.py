import json
import subprocess
import sys

import pytest

import octs
from octs.cli.main import COMMANDS, main
from tests.devices import BUOY, SEA


@pytest.fixture
def buoy(tmp_path):
    path = tmp_path / "bouée [red].toml"
    path.write_text(f'format = 1\nname = "[bold]Mine"\n{SEA}{BUOY}', encoding="utf-8")
    return str(path)


def as_json(capsys, *words):
    assert main([*words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_run_prints_what_the_python_interface_gives(capsys, buoy):
    printed = as_json(capsys, "run", buoy, "--set", "radius=2*3")
    result = octs.evaluate(octs.load(buoy).with_parameters(radius=6.0))
    assert printed == json.loads(json.dumps(result.to_dict()))
    assert printed.keys() >= {
        "wave_power_w_per_m", "absorbed_power_w", "electrical_power_w", "annual_energy_mwh",
        "capture_width_m", "steel_kg", "steel_per_width_kg_per_m", "warnings",
    }  # fmt: skip
    assert printed["bodies"]["buoy"].keys() >= {
        "mass_kg",
        "steel_kg",
        "displaced_volume_m3",
        "wetted_area_m2",
    }
    assert printed["sea_states"][0].keys() >= {"hs_m", "tp_s", "probability", "absorbed_power_w"}
    assert printed["sea_states"][0]["ptos"]["generator"].keys() >= {"damping", "max_stroke"}


def test_response_and_hydro_list_over_the_frequencies_as_given(capsys, buoy):
    response = as_json(capsys, "response", buoy, "--omega", "1.2", "0.6")
    hydro = as_json(capsys, "hydro", buoy, "--omega", "1.2", "0.6", "--density", "1000")
    assert response["omega"] == hydro["omega"] == [1.2, 0.6]
    assert response["wavelength_m"] == pytest.approx([42.8, 171.2], rel=1e-3)
    assert len(response["motions"]["buoy.heave"]["phase_deg"]) == 2
    assert hydro["dofs"] == ["buoy.heave"]
    assert hydro["added_mass"][1][0][0] > hydro["added_mass"][0][0][0]


def test_hydro_reads_another_codes_file(capsys, shared):
    found = as_json(
        capsys, "hydro", str(shared / "data/bem/wamit-sphere/sphere.out"), "--omega", "1"
    )
    heave = found["dofs"].index("body1.heave")
    assert found["added_mass"][0][heave][heave] == pytest.approx(156.0e3, rel=1e-3)
    assert found["excitation"]["phase_deg"][0][heave] == pytest.approx(13.0, abs=0.1)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (
            ["run", "--check", "--sea-states"],
            ["[bold]Mine", "t/m", "Against fine quality", "Hs (m)"],
        ),
        (["response", "--omega", "1"], ["buoy.heave", "Capture width (m)"]),
        (["hydro", "--omega", "1"], ["buoy.heave", "Added mass (t)"]),
    ],
)
def test_tables_are_labelled_and_names_stay_text(capsys, buoy, words, expected):
    assert main([words[0], buoy, *words[1:]]) == 0
    printed = capsys.readouterr().out
    assert [text for text in expected if text not in printed] == []


def test_examples(capsys):
    assert {"fixed-buoy", "rm3", "articulated-cylinders"} < set(
        as_json(capsys, "examples")["names"]
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["run", "fixed-bouy"], "Did you mean 'fixed-buoy'"),
        (["run", "nowhere.toml"], "nowhere.toml: there is no such file"),
        (["rnu", "fixed-buoy"], "Did you mean 'run'"),
        (["run", "fixed-buoy", "--set", "radios=3"], "Did you mean 'radius'"),
        (["run", "fixed-buoy", "--set", "radius"], "NAME=VALUE"),
        (["run", "fixed-buoy", "--set", "radius=-1"], "bodies.buoy.shape.radius: must be positive"),
        (["response", "fixed-buoy", "--omega", "0"], "a frequency must be from"),
        (["hydro", "fixed-buoy", "--omega", "nan"], "a frequency must be from"),
    ],
)
def test_bad_input_exits_2_with_its_cause(capsys, words, cause):
    assert main([*words, "--json"]) == 2
    printed = capsys.readouterr()
    assert cause in printed.err
    assert not printed.out


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(capsys, command):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert f"octs {command}" in capsys.readouterr().out


def test_a_cached_run_loads_no_heavy_library_and_survives_an_old_console(buoy, monkeypatch):
    octs.evaluate(octs.load(buoy))
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    command = [sys.executable, "-X", "importtime", "-m", "octs", "run", buoy]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"capytaine", "scipy", "pandas", "xarray", "PySide6"}
    assert "Steel per capture width" in done.stdout
