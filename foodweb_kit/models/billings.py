"""The fir, moose and wolf chain of Billings, McGinnis and McIntyre."""

from foodweb_kit.equations.metadata import Preset
from foodweb_kit.equations.model import Model

from .catalogue import Quantity, build


def isle_royale(preset: str = "healthy") -> Model:
    """Firs x, moose y and wolves z, with disease in the moose (beta) or the wolves (gamma).

        dx/dt = x*(1 - x) - x*y
        dy/dt = y*(1 - y) + x*y - y*z - beta*y
        dz/dt = z*(1 - z) + y*z - gamma*z

    The report's own disease-free values are in "healthy", "linearised" (a start near the firs'
    saddle), "no_moose", "moose_arrive", "no_wolves" and "no_firs". The disease rates are chosen in
    "wolf_disease", "wolves_lost", "moose_disease", "moose_node", "moose_threshold" and
    "moose_lost". All starts and run lengths are chosen.
    """
    return build(
        """
        dx/dt = x*(1 - x) - x*y
        dy/dt = y*(1 - y) + x*y - y*z - beta*y
        dz/dt = z*(1 - z) + y*z - gamma*z
        """,
        {
            name: Quantity(meaning, 0.5, 0, 2)
            for name, meaning in {"x": "firs", "y": "moose", "z": "wolves"}.items()
        },
        {
            "beta": Quantity("moose disease", 0, 0, 2.5),
            "gamma": Quantity("wolf disease", 0, 0, 2.5),
        },
        {
            "healthy": Preset({}, 50),
            "linearised": Preset({"x": 1, "y": 0.01, "z": 0.01}, 2),
            "no_moose": Preset({"y": 0}, 50),
            "moose_arrive": Preset({"x": 1, "y": 0.01, "z": 1}, 50),
            "no_wolves": Preset({"z": 0}, 100),
            "no_firs": Preset({"x": 0}, 100),
            "wolf_disease": Preset({"gamma": 0.5}, 100),
            "wolves_lost": Preset({"gamma": 2.25}, 100),
            "moose_disease": Preset({"beta": 0.5}, 100),
            "moose_node": Preset({"beta": 0.85}, 200),
            "moose_threshold": Preset({"beta": 1}, 1000),
            "moose_lost": Preset({"beta": 1.25}, 100),
        },
        "Billings, McGinnis and McIntyre, Food Chain Modeling (2019).",
        preset,
    )
