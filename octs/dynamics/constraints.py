"""From constraint rows as they are written, redundant and empty ones too, to independent ones."""

from dataclasses import dataclass

import numpy as np

from octs.common.arrays import Floats

_INDEPENDENT = 1e-7


@dataclass(frozen=True, eq=False)
class Constraints:
    """c independent rows on d motions, from r written ones.

    rows: (c, d); `rows @ motion` stays zero.
    basis: (d, d − c), the motions that are left.
    written: (r, c), the written rows' multipliers from the independent ones. Redundant rows
        share their load by least squares.
    labels: (constraint, component) of each of m reactions.
    reactions: (m, c), those reactions from the multipliers.
    """

    rows: Floats
    basis: Floats
    written: Floats
    labels: tuple[tuple[str, str], ...]
    reactions: Floats

    @staticmethod
    def of(
        rows: Floats,
        lengths: Floats,
        labels: tuple[tuple[str, str], ...] = (),
        reactions: Floats | None = None,
    ) -> "Constraints":
        """`rows` is (r, d), and `reactions`, (m, r), is in terms of their multipliers."""
        scaled = rows / lengths
        size = np.linalg.norm(scaled, axis=1)
        weight = np.divide(1, size, out=np.zeros_like(size), where=size > 0)
        left, values, right = np.linalg.svd(scaled * weight[:, None])
        rank = int((values > _INDEPENDENT).sum())
        written = weight[:, None] * left[:, :rank] / values[:rank]
        mapped = np.zeros((0, rank)) if reactions is None else reactions @ written
        return Constraints(
            right[:rank] * lengths, (right[rank:] / lengths).T, written, labels, mapped
        )
