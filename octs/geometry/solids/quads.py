"""Quadrilaterals from a grid of points."""

import numpy as np

from octs.common.arrays import Floats


def grid_quads(grid: Floats) -> Floats:
    """(n·m, 4, 3) from (n + 1, m + 1, 3); the normal is the first direction × the second."""
    corners = [grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]]
    return np.stack(corners, axis=2).reshape(-1, 4, 3)
