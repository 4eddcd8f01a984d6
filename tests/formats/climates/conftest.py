import pytest

from octs.formats.climates.read import read_climate


@pytest.fixture
def read(tmp_path):
    """Reads a climate from text, from bytes, or from rows of cells."""
    files = iter(range(10_000))

    def read(content, period=None, gamma=3.3, separator=","):
        if isinstance(content, list):
            content = "".join(separator.join(map(str, row)) + "\n" for row in content)
        path = tmp_path / f"site-{next(files)}.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_climate(path, period, gamma)

    return read
