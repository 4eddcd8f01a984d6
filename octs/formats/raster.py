"""Drawing faces with a depth buffer, and saving pixels as PNG; neither needs a window."""

import struct
import zlib

import numpy as np

from octs.common.arrays import Floats, Ints


def nearest_faces(triangles: Floats, width: int, height: int) -> tuple[Ints, Floats]:
    """For each pixel, (height, width): the nearest triangle's index or -1, and its nearness.

    `triangles`, (n, 3, 3), have each corner's column, row and nearness to the eye.
    """
    index, nearness = np.full((height, width), -1), np.full((height, width), -np.inf)
    flat = triangles[..., :2]
    lows = np.ceil(flat.min(axis=1)).clip(0, (width, height)).astype(int)
    highs = (np.floor(flat.max(axis=1)) + 1).clip(0, (width, height)).astype(int)
    corners = np.concatenate([flat, np.ones((len(flat), 3, 1))], axis=2)
    seen = np.flatnonzero((highs > lows).all(axis=1) & (abs(np.linalg.det(corners)) > 1e-6))
    for face, inverse in zip(seen, np.linalg.inv(corners[seen]), strict=True):
        (left, top), (right, bottom) = lows[face], highs[face]
        across, down, constant = inverse[:, :, None, None]
        shares = across * np.arange(left, right) + (
            down * np.arange(top, bottom)[:, None] + constant
        )
        near = np.tensordot(triangles[face, :, 2], shares, 1)
        patch = np.s_[top:bottom, left:right]
        nearer = (shares.min(axis=0) > -1e-9) & (near > nearness[patch])
        index[patch][nearer], nearness[patch][nearer] = face, near[nearer]
    return index, nearness


def png(pixels: Floats) -> bytes:
    """From (height, width, 3) values of 0 to 255."""
    height, width, _ = pixels.shape
    rows = np.pad(
        pixels.round().clip(0, 255).astype(np.uint8).reshape(height, -1), ((0, 0), (1, 0))
    )
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in (header, b"IDAT" + zlib.compress(rows.tobytes()), b"IEND")
    )
