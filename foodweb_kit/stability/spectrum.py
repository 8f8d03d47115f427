"""The one owner of "stable".

Near an equilibrium a small disturbance v obeys dv/dt = J v, so it dies away if every eigenvalue of
the Jacobian J has a negative real part. Near a cycle it is multiplied by a matrix at each turn, and
dies away if every eigenvalue of that matrix, a Floquet multiplier, lies inside the unit circle
(Strogatz, Nonlinear Dynamics and Chaos, chapters 6 and 8). On the border itself linearisation
decides nothing, and neither class here calls that stable.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from foodweb_kit.arrays import Complex

# Multipliers come from variational equations solved to 1e-8 a step, over some hundreds of steps.
# One that is nearer than this to the unit circle cannot be placed on either side.
MULTIPLIER_ERROR = 1e-6
# A cycle with a second multiplier this near 1 is one of a neutral family. The margin is wider
# because such a cycle is taken from a run as it stands, without correction by Newton's method.
NEUTRAL_ERROR = 10 * MULTIPLIER_ERROR


@dataclass(frozen=True)
class Spectrum:
    """The eigenvalues of an equilibrium, or a row of them for each of several.

    Attributes:
        values: The eigenvalues, largest real part first. Any part that rounding could explain is
            exactly 0, and those of conserved totals are left out. NaN if there is no Jacobian.
        repelled: Whether the equilibrium lies on a switch that drives orbits off it.
    """

    values: Complex
    repelled: Any = False

    def __getitem__(self, row: int) -> "Spectrum":
        return Spectrum(self.values[row], self.repelled[row])

    def reversed(self) -> "Spectrum":
        """The spectrum with time running backward."""
        return Spectrum(-self.values[..., ::-1], self.repelled)

    @property
    def defined(self) -> Any:
        """Whether there is a linearisation."""
        return ~np.isnan(self.margin)

    @property
    def margin(self) -> Any:
        """The rate at which the slowest disturbance dies away; negative if one grows."""
        return np.where(self.repelled, -np.inf, -self.values.real.max(axis=-1, initial=-np.inf))

    @property
    def stable(self) -> Any:
        """Whether every small disturbance dies away."""
        return self.margin > 0

    @property
    def neutral(self) -> Any:
        """Whether no disturbance grows, but one does not die away either."""
        return self.margin == 0

    @property
    def unstable_dimension(self) -> Any:
        """The number of directions in which a disturbance grows."""
        return (self.values.real > 0).sum(axis=-1)

    @property
    def source(self) -> Any:
        """Whether every disturbance grows."""
        return (self.values.real > 0).all(axis=-1) & (self.unstable_dimension > 0)

    @property
    def saddle(self) -> Any:
        """Whether some disturbances grow and others die away."""
        return (self.unstable_dimension > 0) & (self.values.real < 0).any(axis=-1)

    @property
    def spirals(self) -> Any:
        """Whether some disturbances swing to and fro."""
        return self.values.imag.any(axis=-1)

    @property
    def weakest_damping(self) -> Any:
        """The slowest rate at which a swing grows or dies away; infinite if nothing swings."""
        swinging = self.values.imag != 0
        return np.abs(self.values.real).min(axis=-1, initial=np.inf, where=swinging)

    @property
    def kind(self) -> str:
        """The textbook name of the picture near one equilibrium."""
        real = self.values.real
        if self.repelled:
            return "unstable"
        if not len(real):
            return "stable"
        if np.isnan(real).any():
            return "not linearisable"
        if not real.any() and self.values.imag.all():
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
    def repelling(self) -> bool:
        """Whether every small disturbance grows, so that the cycle attracts in backward time."""
        return bool((np.abs(self.values) > 1 + self.error).all())

    @property
    def has_unit_multiplier(self) -> bool:
        """Whether some disturbance comes back unchanged, as in a family of neutral cycles."""
        return bool((np.abs(self.values - 1) < self.error).any())

    @property
    def divides_basins(self) -> bool:
        """Whether the fastest disturbance grows on its own side of the cycle at every turn."""
        largest = self.values[np.abs(self.values).argmax()]
        return bool(self.unstable and largest.imag == 0 and largest.real > 0)
