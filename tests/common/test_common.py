import errno
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from octs.common.errors import OctsError
from octs.common.files import decode, read_text, replacing, write_text
from octs.common.spline import Spline

TEXT = "name = 'Flötteur à pistons'\nradius = 5\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_text_reads_alike_in_any_encoding(encoding):
    assert decode(TEXT.replace("\n", "\r\n").encode(encoding), "x") == TEXT


def test_what_is_not_a_small_text_file_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(b"x" * 2**21)
    (tmp_path / "binary").write_bytes(b"\x89PNG\0\1\2" + bytes(range(256)))
    for name, cause in [
        ("big", "limit is 1 MiB"),
        ("binary", "not a text"),
        ("no", "no such"),
        ("", "not a file"),
    ]:
        with pytest.raises(OctsError, match=cause):
            read_text(tmp_path / name, 2**20)


def test_a_full_disk_leaves_the_earlier_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "model.toml"
    write_text(path, "before")

    def full(_):
        raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OctsError, match=r"model\.toml: can't write the file"):
        write_text(path, "after")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [
        ("model.toml", "before")
    ]


def test_a_kill_during_a_write_leaves_the_earlier_file_whole(tmp_path):
    path = tmp_path / "model.toml"
    with replacing(path) as scratch:
        scratch.write_text("before")
    script = (
        "import os, pathlib, sys; from octs.common.files import replacing\n"
        "with replacing(pathlib.Path(sys.argv[1])) as part: part.write_text('half'); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", script, path], check=False).returncode == 9
    assert path.read_text() == "before"


def test_an_error_keeps_its_place_between_processes():
    error = OctsError("is wrong", file="a.toml", line=3, key=("bodies", "b", "position", 2))
    copy = pickle.loads(pickle.dumps(error))  # noqa: S301
    assert str(copy) == "a.toml, line 3: bodies.b.position[2]: is wrong"


def test_the_spline_is_scipys():
    random = np.random.default_rng(0)
    knots, at = np.sort(random.random(9)), random.random(30)
    values = random.normal(size=(9, 2, 3)) + 1j * random.normal(size=(9, 2, 3))
    assert Spline(knots, values)(at) == pytest.approx(CubicSpline(knots, values)(at))
