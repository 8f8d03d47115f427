"""Discs whose areas are in proportion to densities, and where they stand on a pair of axes."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes

# The ids that a disc and its printed density have in SVG, before the name of the population.
DISC_ID = "disc-"
DENSITY_ID = "density-"

# Densities are printed in full between these sizes, and with a power of ten beyond. A choice:
# either way a density takes about five characters.
_IN_FULL = (1e-3, 1e5)


@dataclass(frozen=True)
class Disc:
    """One population's disc. At the density x, its radius is `unit_radius` times √x.

    Attributes:
        name: The population's name in the model.
        centre: Where it stands, in the coordinates of the data.
        unit_radius: Its radius at a density of 1, in points. All discs on the axes share it.
        prefix: The words printed before its density.
    """

    name: str
    centre: tuple[float, float]
    unit_radius: float
    colour: str
    prefix: str = ""


# The discs last drawn on each pair of axes, for whatever would animate them.
discs_on: WeakKeyDictionary[Axes, list[Disc]] = WeakKeyDictionary()


def density_text(density: float) -> str:
    """A density to two significant digits, or to the nearest whole number if that says more."""
    smallest, largest = _IN_FULL
    if density == 0 or not np.isfinite(density):
        return f"{density:g}"
    if not smallest <= density < largest:
        digit, power = f"{density:.0e}".split("e")
        return f"{digit}e{int(power)}".replace("-", "−")
    return f"{density:.0f}" if density >= 10 else f"{density:.2g}"
