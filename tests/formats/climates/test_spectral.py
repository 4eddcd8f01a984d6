import numpy as np
import pytest

from octs.common.errors import OctsError
from tests.formats.climates.power import has_power

UNEVEN = np.concatenate(
    [np.arange(0.03, 0.099, 0.005), np.arange(0.1, 0.345, 0.01), [0.35, 0.4, 0.6]]
)
EVEN = np.arange(0.03, 0.605, 0.01)
HS, TP = 2.0, 11.0


def pierson_moskowitz(hertz):
    """In m²/Hz. Its Te is 0.8572·Tp."""
    return 5 / 16 * HS**2 / TP**4 / hertz**5 * np.exp(-1.25 / (hertz * TP) ** 4)


def gridded(header, date, hertz, density):
    names = " ".join(f"{f:.4f}".lstrip("0") for f in hertz)
    rows = [" ".join(f"{x:.3f}" for x in row) for row in (density, density * 0 + 999, density)]
    return "\n".join([f"{header} {names}", *(f"{date} {row}" for row in rows), ""])


def is_right(climate):
    return has_power(climate, HS, 0.8572 * TP, rel=0.005)


@pytest.mark.parametrize(
    ("header", "date", "hertz"),
    [
        ("#YY MM DD hh mm", "2018 01 01 00 40", UNEVEN),
        ("YYYY MM DD hh", "2001 01 01 00", UNEVEN),
        ("YY MM DD hh", "96 01 01 00", EVEN),
        ("date", "2018-01-01T00:40", UNEVEN),
    ],
)
@pytest.mark.parametrize("gamma", [1.0, 3.3])
def test_spectra_keep_their_power_whatever_gamma_is(read, header, date, hertz, gamma):
    climate = read(gridded(header, date, hertz, pierson_moskowitz(hertz)), gamma=gamma)
    assert is_right(climate)
    assert (climate.records, climate.skipped) == (2, 1)


def test_real_time_spectra(read):
    pairs = zip(pierson_moskowitz(UNEVEN), UNEVEN, strict=True)
    row = "2020 03 01 00 40 9.999 " + " ".join(f"{s:.3f} ({f:.3f})" for s, f in pairs) + "\n"
    text = "#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) ... >\n" + row * 3
    assert is_right(read(text))
    with pytest.raises(OctsError, match=r"line 4: .* cut off"):
        read(text[:-40])


@pytest.mark.parametrize("value", [270, 60, 0.5])
def test_ndbc_direction_files_are_not_taken_for_spectra(read, value):
    with pytest.raises(OctsError, match="not wave spectra"):
        read(gridded("#YY MM DD hh mm", "2018 01 01 00 40", UNEVEN, UNEVEN * 0 + value))
