"""A surface as quadrature points, from which areas, volumes and inertias are integrated."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np

from octs.common.arrays import Floats


@cache
def gauss(count: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre points and weights on [0, 1]."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


@dataclass(frozen=True, eq=False)
class Skin:
    """points: (n, 3) m. vectors: (n, 3) m², the outward normal times the point's share of area."""

    points: Floats
    vectors: Floats

    @property
    def areas(self) -> Floats:
        return np.linalg.norm(self.vectors, axis=1)

    @property
    def area(self) -> float:
        return float(self.areas.sum())

    @staticmethod
    def joined(skins: Iterable["Skin"]) -> "Skin":
        skins = [Skin(np.empty((0, 3)), np.empty((0, 3))), *skins]
        return Skin(np.vstack([s.points for s in skins]), np.vstack([s.vectors for s in skins]))
