"""What a stepper is given: du/dt = f(t, u), tolerances, and a box to stay in."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.codegen import Formulas
from foodweb_kit.compiler.jit import inlined

# The rows of `limits`, which has a column for each coordinate u. One step may be wrong by
# ABSOLUTE + RELATIVE * |u|, and stepping stops once u is below LOWEST or above HIGHEST.
ABSOLUTE, RELATIVE, LOWEST, HIGHEST = range(4)

# As a fraction of t. Neighbouring floats differ by up to 2.2e-16 of their size, so a step this
# short spans about ten of them, and its stages can hardly be given different times.
SHORTEST_STEP = 2e-15

# The value of `wanted` that asks for every step to be readable throughout.
EVERYWHERE = np.empty(0)
# And the value that asks for none to be, since no step holds this time.
NOWHERE = np.array([np.inf])


@dataclass
class Problem:
    """Equations to step.

    Attributes:
        flow: The rates f.
        jacobian: Makes the slopes of f, which only an implicit method asks for.
        p: The numbers that the formulas read. The positions of the switches come last.
        limits: The tolerances and the box, in the four rows named above.
        readings: The handle of the switches' readings, if there are any switches.
        switches: How many there are.
        wanted: The only times at which the steps will be read, in order from 0. In a step that
            holds none of them, Dormand-Prince saves 3 of its 15 evaluations of f.
    """

    flow: Formulas
    jacobian: Callable[[], Formulas]
    p: Array
    limits: Array
    readings: Any = 0
    switches: int = 0
    wanted: Array = field(default_factory=lambda: EVERYWHERE)

    @property
    def positions(self) -> Array:
        """How the switches stand."""
        return self.p[len(self.p) - self.switches :]


@inlined
def outside_box(limits: Array, u: Array) -> bool:
    """Whether any coordinate is beyond its limits, or is not a number."""
    outside = False
    for i in range(len(u)):
        outside |= not limits[LOWEST, i] <= u[i] <= limits[HIGHEST, i]
    return outside
