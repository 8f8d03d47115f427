"""The two textbook models of one predator and its prey. All values are chosen for teaching."""

from foodweb_kit.equations.metadata import Preset
from foodweb_kit.equations.model import Model

from .catalogue import Quantity, build


def lotka_volterra(preset: str = "cycles") -> Model:
    """Prey N that grow without limit, and predators P that never tire of eating.

        dN/dt = alpha*N - beta*N*P
        dP/dt = delta*N*P - gamma*P

    Presets: "cycles", "balance" (the equilibrium), "small_cycles" and "boom_and_bust".
    """
    return build(
        """
        dN/dt = alpha*N - beta*N*P
        dP/dt = delta*N*P - gamma*P
        """,
        {"N": Quantity("prey", 40, 0, 150), "P": Quantity("predators", 5, 0, 40)},
        {
            "alpha": Quantity("prey growth rate", 1, 0.1, 2),
            "beta": Quantity("attack rate", 0.1, 0.02, 0.3),
            "gamma": Quantity("predator death rate", 0.5, 0.1, 2),
            "delta": Quantity("predator growth per prey", 0.02, 0.005, 0.06),
        },
        {
            "cycles": Preset({}, 40),
            "balance": Preset({"N": 25, "P": 10}, 40),
            "small_cycles": Preset({"N": 28, "P": 10}, 40),
            "boom_and_bust": Preset({"N": 150, "P": 2}, 40),
        },
        "After Lotka, Elements of Physical Biology (1925), and Volterra, Variazioni e "
        "fluttuazioni del numero d'individui in specie animali conviventi (1926).",
        preset,
    )


def rosenzweig_macarthur(preset: str = "stable") -> Model:
    """Logistic prey N, and predators P with Holling's type II response.

        eaten = a*N/(1 + a*h*N)
        dN/dt = r*N*(1 - N/K) - eaten*P
        dP/dt = e*eaten*P - m*P

    Presets, in order of rising K: "prey_only", "node", "stable", "cycle" and "deep_cycle".
    """
    return build(
        """
        eaten = a*N/(1 + a*h*N)
        dN/dt = r*N*(1 - N/K) - eaten*P
        dP/dt = e*eaten*P - m*P
        """,
        {"N": Quantity("prey", 1, 0, 5), "P": Quantity("predators", 0.5, 0, 4)},
        {
            "r": Quantity("prey growth rate", 1, 0.1, 3),
            "K": Quantity("carrying capacity", 2, 0.2, 6),
            "a": Quantity("attack rate", 1, 0.1, 3),
            "h": Quantity("handling time", 1, 0, 2),
            "e": Quantity("conversion efficiency", 1, 0.1, 1),
            "m": Quantity("predator death rate", 0.4, 0.05, 1),
        },
        {
            "prey_only": Preset({"K": 0.5}, 100),
            "node": Preset({"K": 0.8}, 200),
            "stable": Preset({}, 200),
            "cycle": Preset({"K": 3}, 200),
            "deep_cycle": Preset({"K": 6}, 200),
        },
        "After Rosenzweig and MacArthur, Graphical representation and stability conditions of "
        "predator-prey interactions (1963).",
        preset,
    )
