"""The device as its ports see it, in many seas at once."""

from dataclasses import dataclass

import numpy as np

from octs.common.arrays import Complexes, Floats, Ints


def squared(values: Complexes) -> Floats:
    return values.real**2 + values.imag**2


@dataclass(frozen=True, eq=False)
class Network:
    """p ports, in s seas that each have h headings and n frequencies.

    omega: (s, n).
    velocity: (p, h, s, n), scaled so that its squares add up to the variance.
    mobility: (p, p, s, n), the velocity at one port per unit force at another.
    impedance: (p, s, n), what each port is loaded with now.
    An axis s of length 1 stands for all seas alike.
    """

    omega: Floats
    velocity: Complexes
    mobility: Complexes
    impedance: Complexes

    def loaded(self, port: int, impedance: Complexes) -> "Network":
        """With another impedance at one port, by the Sherman-Morrison formula."""
        change = impedance - self.impedance[port]
        gain = self.mobility[:, port] * (change / (1 + self.mobility[port, port] * change))
        loads = np.stack(
            np.broadcast_arrays(*self.impedance[:port], impedance, *self.impedance[port + 1 :])
        )
        velocity, mobility = (gain[:, None] * each[port] for each in (self.velocity, self.mobility))
        np.subtract(self.velocity, velocity, out=velocity)
        np.subtract(self.mobility, mobility, out=mobility)
        return Network(self.omega, velocity, mobility, loads)

    def of(self, seas: Ints) -> "Network":
        arrays = (self.omega, self.velocity, self.mobility, self.impedance)
        return Network(*(a if a.shape[-2] == 1 else a[..., seas, :] for a in arrays))  # type: ignore[arg-type]
