"""Intraguild predation, as analysed by McCluskey."""

from foodweb_kit.equations.metadata import Preset
from foodweb_kit.equations.model import Model

from .catalogue import Quantity, build


def intraguild(preset: str = "coexistence") -> Model:
    """Prey x and predators y that share one resource, while y also eats x.

        dx/dt = x*(beta/(x + alpha*y) - gamma*y - delta)
        dy/dt = y*(alpha*beta/(x + alpha*y) + gamma*x - sigma)

    The thesis's figures, in order of rising gamma, are "prey_wins", "lower_threshold",
    "coexistence", "saddles" (without predators), "upper_threshold" and "predator_wins". It
    prints all their values but gamma, which is chosen except at the thresholds. "no_window" and
    "spiral" are chosen, as are all starts and run lengths.
    """
    return build(
        """
        dx/dt = x*(beta/(x + alpha*y) - gamma*y - delta)
        dy/dt = y*(alpha*beta/(x + alpha*y) + gamma*x - sigma)
        """,
        {"x": Quantity("prey", 2, 0, 8), "y": Quantity("predators", 2, 0, 8)},
        {
            "alpha": Quantity("predators' skill", 0.5, 0.1, 1.5),
            "beta": Quantity("resource supply", 1.2, 0.3, 3),
            "gamma": Quantity("predation rate", 0.02, 0.002, 0.05),
            "delta": Quantity("prey death rate", 0.25, 0.05, 0.5),
            "sigma": Quantity("predator death rate", 0.2, 0.05, 0.5),
        },
        {
            "prey_wins": Preset({"gamma": 0.01}, 1000),
            "lower_threshold": Preset({"gamma": 0.015625}, 2000),
            "coexistence": Preset({}, 2000),
            "saddles": Preset({"y": 0}, 200),
            "upper_threshold": Preset({"gamma": 0.025}, 2000),
            "predator_wins": Preset({"gamma": 0.03}, 1000),
            "no_window": Preset({"sigma": 0.1}, 200),
            "spiral": Preset({"alpha": 1, "beta": 1, "delta": 0.1, "sigma": 1, "gamma": 0.5}, 100),
        },
        "McCluskey, Local Stability Analysis on the Predator-Prey Model with Intraguild "
        "Predation (2020), after Holt and Polis (1997).",
        preset,
    )
