"""The welded T that every stiffener, girder and ring is made as.

Its web is h deep and t thick: h/50, or the thinnest plate if that is more. Its flange has half
the web's area, and the plating that it stands on acts as an equal flange. So Z = ⅔·h²t and
I = ⅓·h³t, for 1.5·h·t of added steel.
"""

_SLENDERNESS = 50


def area_for_modulus(modulus: float, thinnest: float) -> float:
    """m², for a section modulus in m³."""
    web = max(thinnest, (1.5 * modulus / _SLENDERNESS**2) ** (1 / 3))
    return 1.5 * web * (1.5 * modulus / web) ** (1 / 2)


def area_for_inertia(inertia: float, thinnest: float) -> float:
    """m², for a second moment of area in m⁴."""
    web = max(thinnest, (3 * inertia / _SLENDERNESS**3) ** (1 / 4))
    return 1.5 * web * (3 * inertia / web) ** (1 / 3)
