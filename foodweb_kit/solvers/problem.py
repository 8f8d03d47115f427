"""What a stepper is given: equations, tolerances, and a box to stay in."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.codegen import Formulas

SHORTEST_STEP = 2e-15  # as a fraction of t; a shorter step no longer moves the clock

# A step's interpolant costs a fifth of its time. Given the only times at which steps will be read,
# in order from 0, the stepper leaves it unfinished in the others. With no times, it finishes all.
EVERYWHERE = np.empty(0)


@dataclass
class Problem:
    """Equations to step, with their error tolerances and a box that they should stay in."""

    flow: Formulas
    jacobian: Callable[[], Formulas]
    p: Array
    limits: Array  # rows: absolute tolerance, relative tolerance, lowest and highest values
    readings: Any = 0  # the handle of the switches' readings, if there are any switches
    switches: int = 0  # how many; their positions are the last entries of `p`
    wanted: Array = field(default_factory=lambda: EVERYWHERE)

    @property
    def positions(self) -> Array:
        """How the switches stand."""
        return self.p[len(self.p) - self.switches :]
