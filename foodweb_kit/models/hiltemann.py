"""Hiltemann's patch, in which a predator chooses its diet. The thesis prints no parameter set."""

from foodweb_kit.equations.model import Model

from .catalogue import Quantity, build, in_columns

_PARAMETERS = {
    "a": Quantity("attack rate", 0.1, 0.02, 0.5),
    "mu": Quantity("predator death rate", 0.2, 0.05, 1.5),
    "gamma_x": Quantity("food value of x", 1, 0.5, 2),
    "gamma_z": Quantity("food value of z", 0.4, 0.05, 0.9),
    "h_x": Quantity("handling time of x", 0.5, 0.1, 1),
    "h_z": Quantity("handling time of z", 1, 0.5, 2),
    "r_x": Quantity("growth rate of x", 1, 0.1, 3),
    "r_z": Quantity("growth rate of z", 1, 0.1, 3),
    "k_x": Quantity("capacity of x", 10, 1, 80),
    "k_z": Quantity("capacity of z", 50, 1, 120),
}
_SPECIES = {
    "x": Quantity("preferred prey", 4, 0, 30),
    "y": Quantity("predators", 8, 0, 40),
    "z": Quantity("alternative prey", 10, 0, 100),
}


def _chosen(mu: float, *rates_and_capacities: float) -> tuple[float, ...]:
    """The family in which x_star is 5, and only mu, r_x, r_z, k_x and k_z vary."""
    return 0.1, mu, 1, 0.4, 0.5, 1, *rates_and_capacities


# Fitted to results that the thesis prints. Each is in the order of _PARAMETERS.
_MIGRATION = 0.31857, 1.826, 0.21593, 0.083703, 0.02, 0.02, 10, 12.972, 20, 80
_DAMPED = 0.263, 0.34, 0.05665, 0.03357, 0.05507, 0.05987, 20.35, 10.21, 58.32, 134
_SWITCHING = 0.1519, 0.112, 0.09942, 0.00145, 0.5256, 0.06622, 3.039, 12.27, 89.02, 93.1
_PREY_SANCTUARY = 1.946, 1, 0.07972, 0.001919, 0.0001, 0.0002, 35.59, 55.11, 200, 900
_PREDATOR_SANCTUARY = 0.04371, 1.774, 0.314, 0.02359, 0.0001, 0.0001, 30, 3.092, 50, 900

# The parameters, then the starting x, y and z, then the length of the run.
_PRESETS = {
    "fp8_node": (*_chosen(0.2, 2, 2, 1.5, 7), 4, 8, 10, 400),
    "fp8_focus": (*_chosen(0.2, 1, 0.5, 3, 35), 2, 6, 3, 2000),
    "fp8_cycle": (*_chosen(0.2, 1, 1, 3, 40), 2, 8, 10, 1000),
    "two_species_cycle": (*_chosen(1, 1, 1, 65, 100), 25, 14, 50, 1000),
    "sliding_cycle": (*_chosen(0.5, 1, 1, 50, 100), 8, 10, 100, 300),
    "switch_cycle": (*_chosen(0.2, 1, 1, 10, 50), 4, 8, 10, 1000),
    "bistable": (*_chosen(0.3, 0.5, 1, 20, 50), 0.5, 17, 25, 1000),
    "fp8_migration": (*_MIGRATION, 14.98, 11.87, 64.52, 1500),
    "damped_cycle": (*_DAMPED, 28, 55, 20, 400),
    "switch_cycle_fit": (*_SWITCHING, 30, 25, 90, 600),
    "deep_cycle": (0.1, 1, 4, 0.01, 0.5, 1, 0.8, 0.1, 100, 1000, 3, 9, 0, 600),
    "induced_cycle": (*_chosen(0.2, 1, 0.5, 3, 35), 2, 6, 3, 2000),
    "out_of_step": (*_chosen(0.2, 1, 1, 3, 40), 2, 8, 10, 500),
    "prey_sanctuary": (*_PREY_SANCTUARY, 0, 21, 300, 150),
    "predator_sanctuary": (*_PREDATOR_SANCTUARY, 50, 0, 900, 1500),
    "shielded_patch": (1, 2, 1, 0.4, 0.05, 0.1, 2, 10, 10, 28, 0, 10, 20, 200),
}


def diet_switch(preset: str = "switch_cycle") -> Model:
    """Predators y that always eat the prey x, and eat the prey z only while x is scarce.

        x_star = gamma_z/(a*(h_z*gamma_x - h_x*gamma_z))
        delta = 1 if x <= x_star else 0
        D = 1 + a*(h_x*x + delta*h_z*z)
        dx/dt = x*(r_x*(1 - x/k_x) - a*y/D)
        dy/dt = y*(a*(gamma_x*x + delta*gamma_z*z)/D - mu)
        dz/dt = z*(r_z*(1 - z/k_z) - delta*a*y/D)

    The equations assume that x is the more profitable: gamma_x/h_x > gamma_z/h_z.

    Chosen presets: "fp8_node", "fp8_focus", "fp8_cycle", "two_species_cycle", "sliding_cycle",
    "switch_cycle", "bistable", "deep_cycle", "induced_cycle", "out_of_step" and "shielded_patch".
    Fitted to results that the thesis prints: "fp8_migration", "damped_cycle", "switch_cycle_fit",
    "prey_sanctuary" and "predator_sanctuary". Each is one patch; those named for a landscape give
    its ordinary patch, to pass to `landscape`.
    """
    return build(
        """
        x_star = gamma_z/(a*(h_z*gamma_x - h_x*gamma_z))
        delta = 1 if x <= x_star else 0
        D = 1 + a*(h_x*x + delta*h_z*z)
        dx/dt = x*(r_x*(1 - x/k_x) - a*y/D)
        dy/dt = y*(a*(gamma_x*x + delta*gamma_z*z)/D - mu)
        dz/dt = z*(r_z*(1 - z/k_z) - delta*a*y/D)
        """,
        _SPECIES,
        _PARAMETERS,
        in_columns([*_PARAMETERS, *_SPECIES], _PRESETS),
        "Hiltemann, Dynamical Systems: Connected Predator-Prey Systems (2010).",
        preset,
    )
