"""The water, and how linear waves travel in it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from octs.common.arrays import Floats


@dataclass(frozen=True)
class Water:
    """Depth in m (`math.inf` for deep water), density in kg/m³ and gravity in m/s²."""

    depth: float = math.inf
    density: float = 1025.0
    gravity: float = 9.81

    def wavenumber(self, omega: ArrayLike) -> Floats:
        """The root k of ω² = gk·tanh kh, in rad/m, for positive ω."""
        deep = np.asarray(omega, dtype=float) ** 2 / self.gravity
        if math.isinf(self.depth):
            return deep
        target = deep * self.depth
        kh = target / np.sqrt(np.tanh(target))  # Eckart's approximation, within 5%
        for _ in range(4):
            tanh = np.tanh(kh)
            kh = kh - (kh * tanh - target) / (tanh + kh * (1 - tanh**2))
        return kh / self.depth

    def omega(self, wavenumber: ArrayLike) -> Floats:
        k = np.asarray(wavenumber, dtype=float)
        return np.sqrt(self.gravity * k * np.tanh(k * self.depth))

    def wavelength(self, omega: ArrayLike) -> Floats:
        return 2 * np.pi / self.wavenumber(omega)

    def group_velocity(self, omega: ArrayLike) -> Floats:
        omega = np.asarray(omega, dtype=float)
        kh = np.minimum(self.wavenumber(omega) * self.depth, 50.0)
        tanh = np.tanh(kh)
        return self.gravity * (tanh + kh * (1 - tanh**2)) / (2 * omega)

    def wave_power(self, omega: ArrayLike) -> Floats:
        """Power per metre of crest of a regular wave of 1 m amplitude, in W/m."""
        return 0.5 * self.density * self.gravity * self.group_velocity(omega)

    def pressure_decay(self, wavenumber: ArrayLike, z: ArrayLike) -> Floats:
        """cosh k(z + h)/cosh kh: a wave's pressure at height z ≤ 0 over that at the surface."""
        k, z = np.asarray(wavenumber, dtype=float), np.asarray(z, dtype=float)
        reflected = np.exp(-k * (z + 2 * self.depth))
        return (np.exp(k * z) + reflected) / (1 + np.exp(-2 * k * self.depth))
