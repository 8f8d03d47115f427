"""The one way to make a run.

Whatever sets one kind of model apart from another, such as switches, seasons or stiffness, is
dealt with behind these two functions. `lint-imports` keeps the rest of the package from reaching
past them.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from foodweb_kit.equations.model import Model

from .batch import Batch
from .orbit import MAX_STEPS, Orbit

__all__ = ["MAX_STEPS", "Batch", "Orbit", "make_run", "make_runs"]

# Enough to tell outcomes apart, and about twice as quick as the tolerance of `simulate`.
SWEEP_TOLERANCE = 1e-8


def make_run(model: Model, until: float, **options: Any) -> Orbit:
    """One orbit, known at every moment up to `until`. `Orbit` lists the options."""
    return Orbit(model, until, **options)


def make_runs(
    model: Model, varied: Mapping[str, ArrayLike] | None = None, tolerance: float = SWEEP_TOLERANCE
) -> Batch:
    """Orbits that can be advanced again and again, of which only summaries are kept.

    `varied` gives each orbit its own parameter or initial values. Without it there is one orbit.
    """
    if not varied:
        return Batch(model, (), np.empty((1, 0)), tolerance)
    return Batch(model, tuple(varied), np.column_stack(list(varied.values())), tolerance)
