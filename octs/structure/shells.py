"""Curved shells under outside pressure."""

import math

from octs.geometry.parts import Shell
from octs.structure.rules import Metal, Rules, Scantling, least_thickness
from octs.structure.sections import area_for_inertia

# What real, imperfect shells bear of the perfect shell's buckling pressure.
CYLINDER_KNOCKDOWN = 0.75
DOME_KNOCKDOWN = 0.2


def cylinder_buckling(thickness: float, radius: float, length: float, metal: Metal) -> float:
    """Windenburg and Trilling's collapse pressure between two rings, in Pa."""
    ratio = thickness / (2 * radius)
    slenderness = length / (2 * radius) - 0.45 * math.sqrt(ratio)
    if slenderness <= 0:
        return math.inf
    return 2.42 * metal.modulus * ratio**2.5 / ((1 - metal.poisson**2) ** 0.75 * slenderness)


def dome_buckling(thickness: float, radius: float, metal: Metal) -> float:
    """Zoelly's pressure for a perfect sphere, in Pa."""
    return 2 * metal.modulus * (thickness / radius) ** 2 / math.sqrt(3 * (1 - metal.poisson**2))


def size_shell(shell: Shell, pressure: float, rules: Rules, **others: float) -> Scantling:
    """`others` are the thicknesses that other criteria need."""
    radius, metal, factored = shell.radius, rules.metal, rules.safety_factor * pressure
    hoop = pressure * radius / rules.allowable
    if shell.bore:
        return rules.scantling({"hoop stress": hoop}, 0.0)
    if shell.dome:
        buckling = math.sqrt(factored / (DOME_KNOCKDOWN * dome_buckling(1.0, radius, metal)))
        return rules.scantling({"membrane stress": hoop / 2, "shell buckling": buckling}, 0.0)
    bay = min(rules.frame_spacing, shell.span)
    buckling = least_thickness(
        lambda t: CYLINDER_KNOCKDOWN * cylinder_buckling(t, radius, bay, metal) >= factored
    )
    # Each ring holds its bay round: it ovalises at p·l = 3EI/R³.
    ring = area_for_inertia(
        factored * bay * radius**3 / (3 * metal.modulus), rules.minimum_thickness
    )
    rings = ring * (shell.span / bay - 1) / shell.span
    return rules.scantling({"hoop stress": hoop, "shell buckling": buckling, **others}, rings)
