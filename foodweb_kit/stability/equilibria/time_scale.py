"""How long a model takes to show what it does."""

import numpy as np

from foodweb_kit.equations.model import Model, initial_vector, parameter_vector

from .equilibria import equilibria, quick
from .linearisation import spectrum


def time_scale(model: Model) -> float:
    """Some dozens of the model's typical time constants."""
    system, speeds = model._system, np.zeros(0)
    if quick(model):
        speeds = np.abs([x for point in equilibria(model) for x in point.eigenvalues])
    if (
        not (speeds > 0).any()
        and system.autonomous
        and len(model.species) == len(model.initial) <= 30
    ):
        speeds = np.abs(spectrum(system, parameter_vector(model), initial_vector(model), 0)[1])
    speeds = speeds[speeds > 0]
    return float(f"{50 / np.exp(np.log(speeds).mean()):.0e}") if len(speeds) else 100.0
