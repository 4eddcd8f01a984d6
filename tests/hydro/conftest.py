import pytest

from octs.hydro.solve import forget


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    """The folder that solves are kept in, with nothing there or in memory."""
    monkeypatch.setenv("OCTS_CACHE_DIR", str(tmp_path / "cache"))
    forget()
    yield tmp_path / "cache" / "hydro"
    forget()
