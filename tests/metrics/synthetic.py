"""Tank records with known answers: a damper that follows a JONSWAP sea, at any scale."""

import numpy as np

from octs.waves.spectra import jonswap

HS, TP, DAMPING, STIFFNESS, PRETENSION = 2.64, 9.86, 1e6, 1e5, 5e5


def channels(scale=1.0, density=1025.0, seconds=3000.0, step=0.2, seed=1, hs=HS, tp=TP):
    """By heading. `seconds` and `step` are at full scale; the components repeat in `seconds`."""
    count = round(seconds / step)
    omega = 2 * np.pi * np.fft.rfftfreq(count, step)
    amplitude = np.sqrt(2 * jonswap(omega, hs, tp, 1.0) * omega[1]) * (omega < 4)
    waves = amplitude * np.exp(2j * np.pi * np.random.default_rng(seed).random(len(omega)))
    eta, rate = (np.fft.irfft(z, count) * count / 2 for z in (waves, 1j * omega * waves))
    time = step * np.arange(count)
    force = density / 1025 / scale**3
    started = np.clip((time - 0.02 * seconds) / 30, 0, 1)
    return {
        "time (s)": time / scale**0.5,
        "elevation (m)": eta / scale,
        "force (N)": DAMPING * rate * force,
        "velocity (m/s)": rate / scale**0.5,
        "travel (m)": eta / scale,
        "mooring 1 (N)": (PRETENSION + STIFFNESS * eta) * force,
        "mooring 2 (N)": (PRETENSION - 0.5 * STIFFNESS * eta) * force,
        "x (m)": (7 + 0.6 * eta * started) / scale,
        "y (m)": (-3 + 0.8 * eta * started) / scale,
    }


def write(path, columns):
    table = np.column_stack(list(columns.values()))
    np.savetxt(path, table, "%.9g", ",", header=",".join(columns), comments="", encoding="utf-8")
    return path
