"""Taking out the panels that lie against another solid, and so are not wet."""

import numpy as np

from octs.common.arrays import Bools, Floats
from octs.geometry.panels.panels import Panels
from octs.geometry.solids import Polyhedron, Solid
from octs.geometry.solids.quads import grid_quads

_HALVINGS = 3
_PROBES = np.array([[0.5, 0.1, 0.9, 0.9, 0.1], [0.5, 0.1, 0.1, 0.9, 0.9]])
_QUARTERS = np.stack(np.meshgrid(*[[0.0, 0.5, 1.0]] * 2, [0.0], indexing="ij"), axis=-1)[:, :, 0]


def uncovered(panels: Panels, solid: Solid, other: Solid) -> Panels:
    """Those of `solid`'s panels that `other` leaves wet. Partly covered ones are subdivided."""
    # Two mesh files that share a curved wall seldom share its facets.
    faceted = isinstance(solid, Polyhedron) or isinstance(other, Polyhedron)
    thinnest = min(np.ptp(each.bounds(), axis=0).min() for each in (solid, other))
    gap = thinnest * (1e-2 if faceted else 1e-4)
    low, high = other.bounds()
    near = (panels.corners.max(axis=1) > low - gap) & (panels.corners.min(axis=1) < high + gap)
    close = np.asarray(near.all(axis=1))
    if not close.any():
        return panels
    kept, doubtful = [panels[~close]], panels[close]
    for halving in range(_HALVINGS + 1):
        covered = _covered(doubtful, other, gap)
        if halving == _HALVINGS:
            covered = covered[:, :1]
        share = covered.mean(axis=1)
        kept.append(doubtful[share == 0])
        doubtful = _quartered(doubtful[(share > 0) & (share < 1)])
        if not len(doubtful):
            break
    return Panels.joined(kept)


def _covered(panels: Panels, other: Solid, gap: float) -> Bools:
    """(n, probes): whether a point of each panel faces `other` across less than `gap`."""
    probes = panels.at(*_PROBES)
    outside = probes + gap * panels.normals[:, None]
    return other.distance(outside.reshape(-1, 3)).reshape(probes.shape[:2]) < 0


def _quartered(panels: Panels) -> Panels:
    u, v, _ = grid_quads(_QUARTERS).reshape(-1, 3).T
    corners: Floats = panels.at(u, v).reshape(-1, 4, 3)
    return Panels.of_faces(corners, panels.owners.repeat(4))
