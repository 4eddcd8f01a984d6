"""A parallel projection, so that lengths in the picture can be compared."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from octs.common.arrays import Floats
from octs.gui.views.scene.scene import Scene


@dataclass(frozen=True)
class Camera:
    """In radians; with no `azimuth` it looks along +y. `pan` is in heights of the picture."""

    azimuth: float = -0.5
    tilt: float = 0.36
    zoom: float = 1.0
    pan: tuple[float, float] = (0.0, 0.0)

    def turned(self, across: float, up: float) -> "Camera":
        tilt = float(np.clip(self.tilt + up, 0, np.pi / 2))
        return replace(self, azimuth=self.azimuth - across, tilt=tilt)

    @property
    def axes(self) -> Floats:
        """(3, 3): right, down, and toward the viewer, as columns."""
        right = np.array([np.cos(self.azimuth), np.sin(self.azimuth), 0])
        level, up = np.array([right[1], -right[0], 0]), np.eye(3)[2]
        sin, cos = np.sin(self.tilt), np.cos(self.tilt)
        return np.stack([right, sin * level - cos * up, cos * level + sin * up], axis=1)


def basin(scene: Scene) -> Floats:
    """(2, 3): the block of water that is drawn. It reaches the sea bed if that is near."""
    box = scene.bounds.copy()
    size = np.ptp(box, axis=0)
    least = np.array([1.0, 0.5]) * min(size[2], 3 * size[:2].max())
    width = np.maximum(size[:2] + 0.2 * size.max(), least)
    width[0] = max(
        width[0], min(2 * size[0], size[0] + 2 * size[2]), 1.3 * width[1] * (size[1] < 2 * size[0])
    )
    box[:, :2] = box[:, :2].mean(axis=0) + np.outer([-0.5, 0.5], width)
    floor = box[0, 2] - 0.1 * size.max()
    box[:, 2] = -scene.depth if scene.depth < -1.6 * floor else floor, 0
    return box


class Projection:
    """From the world to a picture's pixels. The scale is that which fits the first view."""

    def __init__(self, scene: Scene, camera: Camera, width: float, height: float) -> None:
        water = basin(scene)
        if water[0, 2] > -scene.depth:  # its sides fade away, so they need not fit
            water[0, 2] = 0
        corners = np.array([c for box in (water, scene.bounds) for c in product(*box.T)])
        spread = np.ptp(corners @ Camera().axes, axis=0)
        self.axes = camera.axes
        self.scale = float(camera.zoom * 0.9 * min(width / spread[0], height / spread[1]))
        seen = corners @ self.axes[:, :2]
        middle = self.scale * (seen.min(axis=0) + seen.max(axis=0)) / 2
        self._shift = np.array([width, height]) / 2 + height * np.array(camera.pan) - middle

    def __call__(self, points: Floats) -> Floats:
        """(…, 2) from (…, 3)."""
        return points @ (self.scale * self.axes[:, :2]) + self._shift
