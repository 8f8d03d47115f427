"""Three species and a refuge: the model of Panja and co-authors, and Phuc's modification."""

from foodweb_kit.equations.metadata import Preset
from foodweb_kit.equations.model import Model

from .catalogue import Quantity, build, in_columns

# Each parameter's meaning, and the ends of its slider.
_PHUC = {
    "r1": ("growth rate of y", 0.05, 2),
    "r2": ("growth rate of z", 0.05, 2),
    "p": ("refuge", 0, 0.995),
    "gamma12": ("help from y to x", 0, 4),
    "gamma21": ("help from x to y", 0, 1),
    "gamma13": ("harm from z to x", 0, 1.5),
    "gamma31": ("crowding of z", 0.05, 1),
    "v1": ("half-saturation", 0.02, 1.5),
    "v2": ("death rate of z", 0.05, 1.5),
    "v3": ("gain of z from y", 0.05, 1.5),
}
# The report's five parameter sets, by section.
_SETS = {
    section: dict(zip(_PHUC, values, strict=True))
    for section, values in {
        "5.1": (0.404, 0.903, 0.182, 0.639, 0.283, 0.301, 0.110, 0.645, 0.175, 0.145),
        "5.2": (0.978, 0.613, 0.326, 0.245, 0.015, 0.920, 0.696, 0.523, 0.951, 0.570),
        "5.3": (0.102, 0.763, 0.271, 0.182, 0.301, 0.109, 0.198, 0.983, 0.186, 0.113),
        "5.4": (0.978, 0.310, 0.843, 0.002, 0.407, 0.859, 0.446, 0.872, 0.201, 0.959),
        "5.5": (0.635, 0.742, 0.853, 0.142, 0.002, 0.148, 0.215, 0.090, 0.891, 0.980),
    }.items()
}


def _species(first: str, x: float, y: float, z: float) -> dict[str, Quantity]:
    starts = {"x": (first, x), "y": ("prey", y), "z": ("predators", z)}
    return {name: Quantity(meaning, value, 0, 4) for name, (meaning, value) in starts.items()}


def panja(preset: str = "coexistence") -> Model:
    """Competitors x and y, and predators z that help x and eat those y outside a refuge.

        h = (1 - p)*y/(v1 + (1 - p)*y)
        dx/dt = x*(1 - x - gamma12*y^2) + gamma*x*z
        dy/dt = r*y*(1 - y - gamma21*x^2) - h*z
        dz/dt = z*(v3*h - v2)

    Presets, all chosen, in order of shrinking refuge: "y_only", "yz", "coexistence", "cycle",
    "period2", "period4", "chaos" and "yz_cycle".
    """
    # The refuge p, then the length of the run.
    presets = {
        "y_only": (0.8, 200),
        "yz": (0.6, 200),
        "coexistence": (0.48, 200),
        "cycle": (0.42, 3000),
        "period2": (0.36, 3000),
        "period4": (0.34, 3000),
        "chaos": (0.325, 3000),
        "yz_cycle": (0.05, 3000),
    }
    return build(
        """
        h = (1 - p)*y/(v1 + (1 - p)*y)
        dx/dt = x*(1 - x - gamma12*y^2) + gamma*x*z
        dy/dt = r*y*(1 - y - gamma21*x^2) - h*z
        dz/dt = z*(v3*h - v2)
        """,
        _species("competitor", 0.2, 0.6, 0.2),
        {
            "p": Quantity("refuge", 0.48, 0, 0.95),
            "r": Quantity("growth rate of y", 4, 0.5, 6),
            "gamma12": Quantity("harm from y to x", 3.5, 0, 5),
            "gamma21": Quantity("harm from x to y", 0.25, 0, 1),
            "gamma": Quantity("help from z to x", 0.5, 0, 2),
            "v1": Quantity("half-saturation", 0.1, 0.02, 0.5),
            "v2": Quantity("death rate of z", 2.8, 1, 4),
            "v3": Quantity("gain of z from y", 3.7, 2, 5),
        },
        in_columns(["p"], presets),
        "Panja, Gayen, Kar and Jana, Complex dynamics of a three species predator-prey model with "
        "two nonlinearly competing species (2022), as given in Phuc (2023).",
        preset,
    )


def phuc(preset: str = "interior") -> Model:
    """Mutualists x and y, and predators z that harm x and eat those y outside a refuge.

        h = (1 - p)*y/(v1 + (1 - p)*y)
        dx/dt = x*(1 - x + gamma12*y^2) - gamma13*x*z
        dy/dt = r1*y*(1 - y + gamma21*x^2) - h*z
        dz/dt = r2*z*(1 - gamma31*z) + z*(v3*h - v2)

    The report's five printed sets are "z_only", "xy", "xz", "yz" and "interior". "cycle",
    "rescue", "blowup_start" and "blowup_mutualism" are chosen, as are all starts and run lengths.
    """
    return build(
        """
        h = (1 - p)*y/(v1 + (1 - p)*y)
        dx/dt = x*(1 - x + gamma12*y^2) - gamma13*x*z
        dy/dt = r1*y*(1 - y + gamma21*x^2) - h*z
        dz/dt = r2*z*(1 - gamma31*z) + z*(v3*h - v2)
        """,
        _species("mutualist", 0.5, 0.5, 0.5),
        {
            name: Quantity(meaning, _SETS["5.5"][name], low, high)
            for name, (meaning, low, high) in _PHUC.items()
        },
        {
            "z_only": Preset(_SETS["5.1"], 100),
            "xy": Preset(_SETS["5.2"], 1500),
            "xz": Preset(_SETS["5.3"], 100),
            "yz": Preset(_SETS["5.4"], 200),
            "interior": Preset({}, 1000),
            "cycle": Preset({"p": 0.7}, 1000),
            "rescue": Preset(_SETS["5.2"] | {"gamma12": 2}, 1500),
            "blowup_start": Preset(_SETS["5.1"] | {"x": 3, "y": 3}, 1),
            "blowup_mutualism": Preset(_SETS["5.2"] | {"gamma12": 2.5}, 30),
        },
        "Phuc, Complex Dynamics of a Three Species Ecosystem (2023).",
        preset,
    )
