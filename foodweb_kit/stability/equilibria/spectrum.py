"""The one owner of "stable".

Near an equilibrium a small disturbance v obeys dv/dt = J v, so it dies away if every eigenvalue of
the Jacobian J has a negative real part. Near a cycle it is multiplied by a matrix at each turn, and
dies away if every eigenvalue of that matrix, a Floquet multiplier, lies inside the unit circle
(Strogatz, Nonlinear Dynamics and Chaos, chapters 6 and 8). On the border itself linearisation
decides nothing, and neither class here calls that stable.
"""

from dataclasses import dataclass

import numpy as np

from foodweb_kit.arrays import Complex

# Multipliers come from variational equations solved to 1e-8 a step, over some hundreds of steps.
# One that is nearer than this to the unit circle cannot be placed on either side.
MULTIPLIER_ERROR = 1e-6


@dataclass(frozen=True)
class Spectrum:
    """The eigenvalues of an equilibrium, largest real part first.

    Any part that rounding could explain is exactly 0. They are NaN if there is no Jacobian.
    """

    values: Complex

    @property
    def margin(self) -> float:
        """The rate at which the slowest disturbance dies away; negative if one grows."""
        return float(-self.values.real.max(initial=-np.inf))

    @property
    def stable(self) -> bool:
        """Whether every small disturbance dies away."""
        return self.margin > 0

    @property
    def unstable_dimension(self) -> int:
        """The number of directions in which a disturbance grows."""
        return int((self.values.real > 0).sum())

    @property
    def saddle(self) -> bool:
        """Whether some disturbances grow and others die away."""
        return self.unstable_dimension > 0 and bool((self.values.real < 0).any())

    @property
    def spirals(self) -> bool:
        """Whether some disturbances swing to and fro."""
        return bool(self.values.imag.any())

    @property
    def kind(self) -> str:
        """The textbook name of the picture near the equilibrium."""
        real = self.values.real
        if np.isnan(real).any():
            return "not linearisable"
        if len(real) and not real.any() and self.values.imag.all():
            return "centre by linearisation (non-hyperbolic)"
        if not real.all():
            return "non-hyperbolic"
        if self.saddle:
            return "saddle"
        shape = "focus" if self.spirals else "node"
        return f"{'stable' if self.stable else 'unstable'} {shape}"


@dataclass(frozen=True)
class FloquetSpectrum:
    """The multipliers of a cycle, without the trivial 1 of a push along the cycle itself.

    `error` is how far a multiplier must be from the unit circle to be placed on one side of it.
    """

    values: Complex
    error: float = MULTIPLIER_ERROR

    @property
    def margin(self) -> float:
        """How far the largest multiplier lies inside the unit circle; negative if outside."""
        return float(1 - np.abs(self.values).max(initial=0))

    @property
    def stable(self) -> bool:
        """Whether every small disturbance dies away."""
        return self.margin > self.error

    @property
    def unstable(self) -> bool:
        """Whether some small disturbance grows. A cycle that is neither is neutral."""
        return self.margin < -self.error

    @property
    def has_unit_multiplier(self) -> bool:
        """Whether some disturbance comes back unchanged, as in a family of neutral cycles."""
        return bool((np.abs(self.values - 1) < self.error).any())

    @property
    def divides_basins(self) -> bool:
        """Whether the fastest disturbance grows on its own side of the cycle at every turn."""
        largest = self.values[np.abs(self.values).argmax()]
        return bool(self.unstable and largest.imag == 0 and largest.real > 0)
