"""How long to run a model for a picture, when nobody has said."""

import numpy as np

from foodweb_kit.equations.model import Model, initial_vector, parameter_vector
from foodweb_kit.equations.scales import scales_of
from foodweb_kit.equations.seasons import find_periods
from foodweb_kit.stability.linearisation import spectrum_at

from .equilibria import equilibria, quick

# The length of a run in the model's time constants: about eight turns of a cycle.
TIME_CONSTANTS = 50
# It also shows this many seasons, or this many times the date of a pulse.
SEASONS = 5
DATES = 3
# Up to this many species, the eigenvalues at the start take no time worth noticing.
MAX_LINEARISED = 30


def time_scale(model: Model) -> float:
    """Some dozens of the model's typical time constants, as a round number."""
    system, p = model._system, parameter_vector(model)
    speeds = _eigenvalue_sizes(model)
    if len(speeds):
        duration = TIME_CONSTANTS / np.exp(np.log(speeds).mean())
    else:
        scales = scales_of(system, p)
        duration = TIME_CONSTANTS * scales.time
        periods = find_periods(system, p[None])
        if periods is not None:
            changes = DATES * scales.clock if np.isnan(periods[0]) else SEASONS * periods[0]
            duration = max(duration, changes)
    return float(f"{duration:.0e}")


def _eigenvalue_sizes(model: Model) -> np.ndarray:
    """Those that are not zero, at the equilibria or failing that at the start."""
    system, speeds = model._system, np.zeros(0)
    if quick(model):
        speeds = np.abs([x for point in equilibria(model) for x in point.eigenvalues])
    has_start = len(model.species) == len(model.initial) <= MAX_LINEARISED
    if not (speeds > 0).any() and system.autonomous and has_start:
        speeds = np.abs(spectrum_at(system, parameter_vector(model), initial_vector(model)).values)
    return np.asarray(speeds[speeds > 0])
