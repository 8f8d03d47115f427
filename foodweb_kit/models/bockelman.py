"""The three models of Bockelman, Green, Lippitt and Sherman, and the chain they compare with."""

from foodweb_kit.equations.metadata import Preset
from foodweb_kit.equations.model import Model

from .catalogue import Quantity, build, in_columns

_CITATION = (
    "Bockelman, Green, Lippitt and Sherman, Long Term Dynamics for Two Three-Species Food Webs "
    "(2003), equation {}."
)
_TWO_PREY = {
    "x": Quantity("fast prey", 0.5, 0, 1.2),
    "y": Quantity("slow prey", 0.5, 0, 1.2),
    "z": Quantity("predators", 0.2, 0, 1),
}


def slow_fast(preset: str = "fig2_5") -> Model:
    """The Rosenzweig-MacArthur model, scaled so that the prey x are 1/zeta times faster than y.

        dx/dt = x*(1 - x - y/(beta + x))/zeta
        dy/dt = y*(x/(beta + x) - delta)

    "fig2_5" has the paper's printed values. "stiff" and "underflow" are chosen.
    """
    return build(
        """
        dx/dt = x*(1 - x - y/(beta + x))/zeta
        dy/dt = y*(x/(beta + x) - delta)
        """,
        {"x": Quantity("prey", 0.5, 0, 1.2), "y": Quantity("predators", 0.5, 0, 1)},
        {
            "zeta": Quantity("prey time scale", 0.1, 0.001, 1),
            "beta": Quantity("half-saturation", 0.5, 0.1, 1),
            "delta": Quantity("predator death rate", 0.2, 0.05, 0.9),
        },
        {
            "fig2_5": Preset({}, 150),
            "stiff": Preset({"zeta": 0.01, "beta": 0.2, "delta": 0.3}, 50),
            "underflow": Preset({"zeta": 0.001, "beta": 0.2, "delta": 0.3}, 50),
        },
        _CITATION.format("2.1"),
        preset,
    )


def simultaneous_prey(preset: str = "fig3_7") -> Model:
    """Predators z that meet two prey, x and y, at the same time, and so share their handling.

        D = beta + x + sigma*y
        dx/dt = x*(1 - x - z/D)/zeta
        dy/dt = y*(1 - y - mu*z/D)
        dz/dt = epsilon*z*((x + rho*y)/D - delta)

    Presets: "stable_xyz", "fig3_7", "fig3_8", "fig3_9", "fig3_10", "crash", "y_lost", "bistable",
    "saddle" and "chaos_31". All values are chosen, except zeta and mu in "fig3_9".
    """
    parameters = {
        "zeta": Quantity("time scale of x", 0.1, 0.01, 1),
        "epsilon": Quantity("predator speed", 0.1, 0.005, 1.5),
        "beta": Quantity("half-saturation", 0.3, 0.1, 1),
        "delta": Quantity("predator death rate", 0.5, 0.2, 1),
        "mu": Quantity("vulnerability of y", 1.2, 0.4, 4),
        "rho": Quantity("food value of y", 1, 0.05, 4),
        "sigma": Quantity("handling of y", 1, 0.1, 3),
    }
    # The parameters in the order above, then the length of the run.
    presets = {
        "stable_xyz": (0.1, 0.1, 0.3, 0.8, 1.2, 1, 1, 3000),
        "fig3_7": (0.1, 0.1, 0.3, 0.5, 1.2, 1, 1, 1500),
        "fig3_8": (0.1, 0.1, 0.3, 0.5, 0.8, 1, 1, 1500),
        "fig3_9": (0.7, 0.1, 0.3, 0.5, 1, 1, 1, 1500),
        "fig3_10": (0.1, 0.02, 0.3, 0.78, 4, 2, 2, 3000),
        "crash": (0.1, 0.05, 0.3, 0.6, 2, 2, 2, 2000),
        "y_lost": (0.1, 0.1, 0.3, 0.3, 1.5, 1, 1, 1500),
        "bistable": (0.1, 0.1, 0.2, 2.35, 1.5, 4, 0.1, 2000),
        "saddle": (0.1, 0.1, 0.2, 2.4, 0.5, 2, 0.1, 1000),
        "chaos_31": (0.05, 1.3, 0.1, 0.52, 1.1, 0.08, 0.9, 5000),
    }
    return build(
        """
        D = beta + x + sigma*y
        dx/dt = x*(1 - x - z/D)/zeta
        dy/dt = y*(1 - y - mu*z/D)
        dz/dt = epsilon*z*((x + rho*y)/D - delta)
        """,
        _TWO_PREY,
        parameters,
        in_columns(parameters, presets),
        _CITATION.format("3.1"),
        preset,
    )


def disjoint_prey(preset: str = "chaos") -> Model:
    """Predators z that hunt two prey, x and y, at different times, and so handle each apart.

        dx/dt = x*(1 - x - mu*z/(beta_x + x))/zeta
        dy/dt = y*(1 - y - z/(beta_y + y))
        dz/dt = epsilon*z*(sigma*x/(beta_x + x) + y/(beta_y + y) - delta)

    Presets, all chosen: "fig4_5", "fig4_6", "fig4_7", "fig4_8", "fig4_9", "chaos", "two" and
    "three". The last two have that many coexistence equilibria.
    """
    parameters = {
        "zeta": Quantity("time scale of x", 0.2, 0.01, 1),
        "epsilon": Quantity("predator speed", 0.3, 0.01, 1),
        "beta_x": Quantity("half-saturation of x", 0.3, 0.05, 1),
        "beta_y": Quantity("half-saturation of y", 0.25, 0.05, 1),
        "delta": Quantity("predator death rate", 1.25, 0.2, 2),
        "mu": Quantity("vulnerability of x", 0.9, 0.3, 3),
        "sigma": Quantity("food value of x", 1.5, 0.2, 2.5),
    }
    # The parameters in the order above, then the length of the run.
    presets = {
        "fig4_5": (0.1, 0.1, 0.3, 0.25, 0.4, 2, 1, 1000),
        "fig4_6": (0.1, 0.1, 0.3, 0.25, 0.7, 2, 1, 3000),
        "fig4_7": (0.01, 0.02, 0.5, 0.3, 0.55, 1.2, 0.5, 1500),
        "fig4_8": (0.01, 0.15, 0.5, 0.3, 0.55, 1.2, 0.5, 3000),
        "fig4_9": (0.01, 0.35, 0.5, 0.3, 0.55, 1.2, 0.5, 5000),
        "chaos": (0.2, 0.3, 0.3, 0.25, 1.25, 0.9, 1.5, 5000),
        "two": (0.1, 0.1, 0.1, 0.3, 0.7, 0.7, 0.5, 1000),
        "three": (0.1, 0.1, 0.1, 0.1, 1.5, 1, 1, 1000),
    }
    return build(
        """
        dx/dt = x*(1 - x - mu*z/(beta_x + x))/zeta
        dy/dt = y*(1 - y - z/(beta_y + y))
        dz/dt = epsilon*z*(sigma*x/(beta_x + x) + y/(beta_y + y) - delta)
        """,
        _TWO_PREY,
        parameters,
        in_columns(parameters, presets),
        _CITATION.format("4.1"),
        preset,
    )


def hastings_powell(preset: str = "chaos") -> Model:
    """A chain of plants x, grazers y and predators z, with two type II responses.

        F1 = a1*x/(1 + b1*x)
        F2 = a2*y/(1 + b2*y)
        dx/dt = x*(1 - x) - F1*y
        dy/dt = F1*y - F2*z - d1*y
        dz/dt = F2*z - d2*z

    "chaos" has the standard values. "stable", "cycle" and "period2" lower b1.
    """
    return build(
        """
        F1 = a1*x/(1 + b1*x)
        F2 = a2*y/(1 + b2*y)
        dx/dt = x*(1 - x) - F1*y
        dy/dt = F1*y - F2*z - d1*y
        dz/dt = F2*z - d2*z
        """,
        {
            "x": Quantity("plants", 0.8, 0, 1.2),
            "y": Quantity("grazers", 0.2, 0, 0.6),
            "z": Quantity("predators", 8, 0, 15),
        },
        {
            "a1": Quantity("grazers' attack rate", 5, 2, 8),
            "b1": Quantity("grazers' saturation", 3, 2, 6.2),
            "a2": Quantity("predators' attack rate", 0.1, 0.05, 0.3),
            "b2": Quantity("predators' saturation", 2, 0.5, 4),
            "d1": Quantity("grazer death rate", 0.4, 0.1, 0.8),
            "d2": Quantity("predator death rate", 0.01, 0.005, 0.03),
        },
        {
            "stable": Preset({"b1": 2}, 5000),
            "cycle": Preset({"b1": 2.2}, 15000),
            "period2": Preset({"b1": 2.3}, 15000),
            "chaos": Preset({}, 10000),
        },
        "After Hastings and Powell, Chaos in a Three-Species Food Chain (1991).",
        preset,
    )
