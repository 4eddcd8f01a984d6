"""The welded T that every stiffener, girder and ring is made as.

Its web is h deep and h/50 thick. Its flange has half the web's area, and the plating that it
stands on acts as an equal flange. So Z = h³/75 and I = h⁴/150, for 0.03·h² of added steel.
"""

_AREA = 0.03


def area_for_modulus(modulus: float) -> float:
    """m², for a section modulus in m³."""
    return _AREA * (75 * modulus) ** (2 / 3)


def area_for_inertia(inertia: float) -> float:
    """m², for a second moment of area in m⁴."""
    return _AREA * (150 * inertia) ** (1 / 2)
