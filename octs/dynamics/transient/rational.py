"""Stable poles that many frequency responses share, by Gustavsen and Semlyen's vector fitting."""

from dataclasses import dataclass

import numpy as np

from octs.common.arrays import Complexes, Floats

_ROUNDS = 6
_PATTERNS = 10


@dataclass(frozen=True, eq=False)
class Poles:
    """The real poles, and one of each conjugate pair. Together they make n states."""

    real: Floats
    pairs: Complexes

    def __len__(self) -> int:
        return len(self.real) + 2 * len(self.pairs)

    def basis(self, omega: Floats) -> Complexes:
        """(len(omega), n + 1): each state's response to the input, and last a constant."""
        s = 1j * omega[:, None]
        upper, lower = 1 / (s - self.pairs), 1 / (s - self.pairs.conj())
        parts = [1 / (s - self.real), upper + lower, 1j * (upper - lower), np.ones_like(s)]
        return np.hstack(parts)

    def state_space(self) -> tuple[Floats, Floats]:
        """A, (n, n), and b, (n,), of ξ' = Aξ + b·input."""
        real, pairs = len(self.real), len(self.pairs)
        matrix = np.diag(np.concatenate([self.real, self.pairs.real, self.pairs.real]))
        first = real + np.arange(pairs)
        matrix[first, first + pairs] = self.pairs.imag
        matrix[first + pairs, first] = -self.pairs.imag
        return matrix, np.repeat([1.0, 2.0, 0.0], [real, pairs, pairs])


def stacked(values: Complexes) -> Floats:
    """Complex equations as twice as many real ones."""
    return np.concatenate([values.real, values.imag])


def shared_poles(omega: Floats, values: Complexes, weights: Floats, pairs: int) -> Poles:
    """2·`pairs` poles for the responses `values`, (len(omega), k)."""
    weighted = (values - (weights**2 @ values.real) / (weights @ weights)) * weights[:, None]
    # The responses are mixtures of a few patterns, and those have the same poles.
    weighted = weighted @ np.linalg.svd(stacked(weighted), full_matrices=False)[2][:_PATTERNS].T
    share = np.cumsum(np.sqrt(weights))
    start = np.interp((np.arange(pairs) + 0.5) / pairs, share / share[-1], omega)
    poles = Poles(np.zeros(0), start * (1j - 0.1))
    for _ in range(_ROUNDS):
        basis = poles.basis(omega)
        own = np.linalg.qr(stacked(basis * weights[:, None]))[0]
        # For each response: what its own residues can't fit of the response times each state.
        products = stacked(weighted[:, :, None] * basis[:, None]).reshape(len(own), -1)
        left = (products - own @ (own.T @ products)).reshape(-1, basis.shape[1])
        sizes = np.linalg.norm(left[:, :-1], axis=0) + 1e-300
        residues = np.linalg.lstsq(left[:, :-1] / sizes, -left[:, -1], rcond=1e-11)[0] / sizes
        matrix, drive = poles.state_space()
        poles = _tamed(np.linalg.eigvals(matrix - np.outer(drive, residues)) + 0j, omega)
    return poles


def _tamed(roots: Complexes, omega: Floats) -> Poles:
    """Stable, near the band, and too broad to hide between two of the frequencies."""
    size = abs(roots) + 1e-300
    roots = roots / size * size.clip(omega[0] / 2, 3 * omega[-1])
    gap = np.interp(abs(roots.imag), omega[1:], np.diff(omega))
    outside = np.maximum(abs(roots.imag) - omega[-1], omega[0] - abs(roots.imag))
    decay = np.maximum(abs(roots.real), np.maximum(gap, outside) / 2)
    return Poles(-decay[roots.imag == 0], (1j * roots.imag - decay)[roots.imag > 0])
