"""What sizing goes by, and what it gives for one part."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from octs.common.errors import OctsError
from octs.structure.materials import Material


@dataclass(frozen=True)
class Metal:
    """A material's density in kg/m³, yield strength and modulus in Pa, and Poisson's ratio."""

    density: float
    strength: float
    modulus: float
    poisson: float

    @staticmethod
    def of(material: Material) -> "Metal":
        strength, modulus = material.yield_strength, material.youngs_modulus
        if strength is None or modulus is None or material.poisson_ratio is None:
            raise OctsError(
                f"plates and shells can't be sized in {material.name}. "
                "Give the body a thickness, or choose another material"
            )
        return Metal(material.density, strength, modulus, material.poisson_ratio)


@dataclass(frozen=True)
class Rules:
    """Lengths are in m."""

    metal: Metal
    safety_factor: float
    minimum_thickness: float
    stiffener_spacing: float
    frame_spacing: float

    @property
    def allowable(self) -> float:
        """Stress, in Pa."""
        return self.metal.strength / self.safety_factor

    def scantling(self, needs: Mapping[str, float], framing: float) -> "Scantling":
        """The greatest of the thicknesses that the criteria need."""
        needs = {"minimum thickness": self.minimum_thickness, **needs}
        criterion = max(needs, key=needs.__getitem__)
        return Scantling(needs[criterion], framing, criterion)


@dataclass(frozen=True)
class Scantling:
    """A plate's thickness, and its stiffeners' steel spread over it, both in m."""

    plate: float
    framing: float
    criterion: str

    @property
    def total(self) -> float:
        return self.plate + self.framing


def least_thickness(holds: Callable[[float], bool]) -> float:
    """The thinnest wall, from a micrometre to 100 m, for which a criterion holds."""
    thin, thick = 1e-6, 100.0
    for _ in range(36):
        middle = math.sqrt(thin * thick)
        thin, thick = (thin, middle) if holds(middle) else (middle, thick)
    return thick
