"""Steel per metre of capture width: the figure that decides between concepts."""


def steel_per_width(steel: float | None, capture_width: float) -> float | None:
    """kg/m, or None if the steel is not known or nothing is captured."""
    return None if steel is None or capture_width <= 0 else steel / capture_width
