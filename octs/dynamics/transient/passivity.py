"""The least change to a fit after which no motion draws energy from it.

A passive memory can't make any device unstable, whatever its PTOs, stops and latches do.
"""

import numpy as np

from octs.common.arrays import Floats

_ROUNDS = 40


def passive(terms: Floats, losses: Floats, margin: Floats) -> Floats:
    """The symmetric matrices nearest to `terms`, (k, r, r), whose sums by `losses` are definite.

    `losses`, (n, k), gives the damping at each of n frequencies. Each round finds the motions
    whose damping is negative, and asks that it be `margin`, (n,), at least.
    """
    from scipy.optimize import nnls

    size = np.linalg.norm(losses, axis=1)
    losses, margin = losses / size[:, None], margin / size
    at, shapes = np.zeros(0, dtype=np.intp), np.zeros((0, terms.shape[1]))
    given, changed = np.tensordot(losses, terms, 1), terms
    for _ in range(_ROUNDS):
        values, vectors = np.linalg.eigh(np.tensordot(losses, changed, 1))
        if values.min() >= 0:
            break
        padded = np.pad(values, ((1, 1), (0, 0)), constant_values=np.inf)
        worst = (values < 0) & (values <= padded[:-2]) & (values <= padded[2:])
        worst[-2:] = values[-2:] < 0  # the last row is no neighbour of the others
        where, which = np.nonzero(worst)
        at, shapes = np.append(at, where), np.vstack([shapes, vectors[where, :, which]])
        lack = margin[at] - np.einsum("ca,cab,cb->c", shapes, given[at], shapes)
        # The dual of this least-distance problem is as small as the number of its constraints.
        gram = (losses[at] @ losses[at].T) * (shapes @ shapes.T) ** 2
        root = np.linalg.cholesky(gram + 1e-11 * np.eye(len(at)))
        amounts = nnls(root.T, np.linalg.solve(root, lack), maxiter=100 * len(at))[0]
        at, shapes, amounts = at[amounts > 0], shapes[amounts > 0], amounts[amounts > 0]
        changed = terms + (losses[at].T * amounts)[:, None] * shapes.T @ shapes
    return changed
