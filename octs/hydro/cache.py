"""Solved frequencies, kept in memory and on disk under the name of their layout.

The disk is only ever a saving. A file appears whole or not at all, so processes need no lock;
one that is damaged, missing or can't be written costs a solve.
"""

import math
import os
from contextlib import suppress
from pathlib import Path
from threading import Lock
from typing import Generic, TypeVar

import numpy as np

from octs.common.errors import OctsError
from octs.common.files import cache_folder, replacing
from octs.hydro.sample import Sample

DISK_BYTES = 512 * 2**20
# About this many times for each `DISK_BYTES` written.
_TRIMS = 100
# Raise this when the solver's answers change for the same panels.
_VERSION = 9

Key = TypeVar("Key")
Value = TypeVar("Value")


class Recent(Generic[Key, Value]):
    """The most recently used values, up to a total size in bytes. Safe across threads."""

    def __init__(self, limit: int) -> None:
        self._limit, self._lock = limit, Lock()
        self._held: dict[Key, tuple[Value, int]] = {}

    def get(self, key: Key) -> Value | None:
        with self._lock:
            if key not in self._held:
                return None
            self._held[key] = self._held.pop(key)
            return self._held[key][0]

    def put(self, key: Key, value: Value, size: int) -> None:
        with self._lock:
            self._held.pop(key, None)
            total = size + sum(held for _, held in self._held.values())
            while total > self._limit and self._held:
                total -= self._held.pop(next(iter(self._held)))[1]
            self._held[key] = (value, size)

    def values(self) -> list[Value]:
        with self._lock:
            return [value for value, _ in self._held.values()]

    def clear(self) -> None:
        with self._lock:
            self._held.clear()


def frequency_key(omega: float) -> float:
    """Alike for frequencies that differ only by the rounding of a change of scale."""
    return omega if math.isinf(omega) else float(f"{omega * 1.000000318:.7e}")


def _path(name: str) -> Path:
    return cache_folder() / "hydro" / f"{_VERSION}-{name[:40]}.h5"


def load(name: str, modes: int) -> dict[float, Sample]:
    """The samples on disk, by `frequency_key`; none if there is no sound file."""
    path = _path(name)
    if not os.path.isfile(path):  # noqa: PTH113 (unlike Path's, it never raises)
        return {}
    import h5py

    try:
        with h5py.File(path, "r", locking=False) as file:
            keys, counts, radiation, fans, gauges = (file[part][()] for part in _PARTS)
        radiation, fans = radiation.reshape(-1, modes, modes), fans.reshape(counts.sum(), modes)
        gauges = gauges.reshape(len(keys), -1, modes)
        samples = map(Sample, radiation, np.split(fans, np.cumsum(counts)[:-1]), gauges)
        held = dict(zip(keys.tolist(), samples, strict=True))
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, MemoryError):
        return {}
    with suppress(OSError):
        os.utime(path)
    return held


_PARTS = ("omega", "headings", "radiation", "excitation", "gauges")


def save(name: str, samples: dict[float, Sample]) -> None:
    import h5py

    arrays = (
        np.array(list(samples)),
        np.array([len(sample.fan) for sample in samples.values()]),
        np.concatenate([sample.radiation.ravel() for sample in samples.values()]),
        np.concatenate([sample.fan.ravel() for sample in samples.values()]),
        np.concatenate([sample.gauges.ravel() for sample in samples.values()]),
    )
    path = _path(name)
    with suppress(OSError, OctsError, RuntimeError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with (
            replacing(path) as scratch,
            h5py.File(scratch, "w", libver="v110", locking=False) as file,
        ):
            for part, array in zip(_PARTS, arrays, strict=True):
                file.create_dataset(part, data=array, fletcher32=array.size > 0)
        # Listing thousands of files costs as much as a solve, so only a share of saves do it. The
        # name is a hash, which picks them evenly.
        if int(name[-4:], 16) / 16**4 < _TRIMS * path.stat().st_size / DISK_BYTES:
            _trim(path.parent)


def _trim(folder: Path) -> None:
    """Delete the least recently used files beyond the limit."""
    files = []
    with os.scandir(folder) as entries:
        for entry in entries:
            with suppress(OSError):
                files.append((entry.stat().st_mtime, entry.stat().st_size, entry.path))
    total = 0
    for _, size, path in sorted(files, reverse=True):
        if (total := total + size) > DISK_BYTES and path.endswith(".h5"):
            with suppress(OSError):
                Path(path).unlink()
