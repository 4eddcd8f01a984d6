import os

import pytest

from octs.common.errors import OctsError
from octs.formats.climates.read import read_climate
from octs.formats.climates.sites import read_site, site_names
from octs.waves.water import Water
from tests.formats.climates.power import codes


@pytest.mark.parametrize(
    ("name", "kilowatts", "counts", "warnings"),
    [
        ("climate/bilbao-hs-tp.csv", 25.8, (None, 0), []),
        ("climate/bilbao-2015-hourly.txt", 24.4, (8727, 33), []),
        ("climate/humboldt-sam.csv", 26.7, (None, 0), []),
        ("climate/wets-sam.csv", 13.8, (None, 0), []),
        ("climate/emec-hours.csv", 28.2, (None, 0), []),
        ("climate/pacwave-32-clusters.csv", 33.8, (32, 0), []),
        ("climate/hindcast-1996-te.csv", 37.4, (8784, 0), []),
        ("climate/ndbc-46097-2019-08.txt", 6.96, (744, 3720), ["part-year"]),
        ("climate/ndbc-46097-realtime.txt", 32.7, (1082, 5408), ["part-year"]),
        ("climate/ndbc-spectra-2018-01.txt", 76.0, (743, 0), ["part-year"]),
        ("rm3/RM3-CBS.xlsx", 33.5, (None, 0), ["tables"]),
    ],
)
def test_published_files_give_their_wave_power(shared, name, kilowatts, counts, warnings):
    climate = read_climate(shared / "data" / name, "tz" if "emec" in name else None)
    assert climate.wave_power(Water()) == pytest.approx(1000 * kilowatts, rel=0.01)
    assert (climate.records, climate.skipped) == counts
    assert codes(climate) == warnings


def test_bilbao_ships_with_its_wave_power():
    assert read_site("bilbao").wave_power(Water()) == pytest.approx(25_800, rel=0.002)
    assert "bilbao" in site_names()
    with pytest.raises(OctsError, match="Did you mean 'bilbao'"):
        read_site("Bilboa")


def test_a_file_is_read_again_only_when_it_changes(tmp_path):
    path = tmp_path / "seas.csv"
    with pytest.raises(OctsError, match="no such file"):
        read_climate(path)
    path.write_text("Hs,Tp,probability\n1,8,1\n")
    assert read_climate(path) is read_climate(path)
    path.write_text("Hs,Tp,probability\n2,8,1\n")
    os.utime(path, (0, 0))
    assert read_climate(path).sea_states[0].hs == 2
