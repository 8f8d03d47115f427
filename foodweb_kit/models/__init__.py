"""The catalogue: ready-made models with meanings, slider ranges, presets and a citation."""

from .billings import isle_royale
from .bockelman import disjoint_prey, hastings_powell, simultaneous_prey, slow_fast
from .classic import lotka_volterra, rosenzweig_macarthur
from .hiltemann import diet_switch
from .mccluskey import intraguild
from .refuge import panja, phuc
from .singular_orbit import singular_orbit

__all__ = [
    "diet_switch",
    "disjoint_prey",
    "hastings_powell",
    "intraguild",
    "isle_royale",
    "lotka_volterra",
    "panja",
    "phuc",
    "rosenzweig_macarthur",
    "simultaneous_prey",
    "singular_orbit",
    "slow_fast",
]
