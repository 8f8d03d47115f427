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
from foodweb_kit.equations.seasons import forcing_periods

from .batch import Batch
from .orbit import MAX_STEPS, Orbit

__all__ = ["MAX_STEPS", "Batch", "Orbit", "make_run", "make_runs"]

# Enough to tell outcomes apart, and about twice as quick as the tolerance of `simulate`.
SWEEP_TOLERANCE = 1e-8


def make_run(model: Model, until: float, **options: Any) -> Orbit:
    """One orbit, known at every moment up to `until`. `Orbit` lists the options."""
    return Orbit(model, until, **options)


def make_runs(
    model: Model,
    varied: Mapping[str, ArrayLike] | None = None,
    tolerance: float = SWEEP_TOLERANCE,
    *,
    repeatedly_for: str | None = None,
    period: float | None = None,
) -> Batch:
    """Orbits of which only summaries are kept.

    Args:
        model: The model.
        varied: Each orbit's own parameter or initial values. Without it there is one orbit.
        tolerance: The relative error allowed in one step.
        repeatedly_for: The verb that will advance them again and again. Equations with `t` must
            then be periodic, and any others are refused in that verb's name.
        period: Their period, if the caller was given one.
    """
    values = np.column_stack(list(varied.values())) if varied else np.empty((1, 0))
    batch = Batch(model, tuple(varied or ()), values, tolerance)
    if repeatedly_for:
        batch.periods = forcing_periods(batch.system, batch.p, period, repeatedly_for)
    return batch
