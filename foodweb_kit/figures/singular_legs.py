"""A singular orbit, with each leg in the colour of the species that sets its pace."""

from typing import Any

import numpy as np

from foodweb_kit.arguments import listed
from foodweb_kit.arrays import Array
from foodweb_kit.models.singular_orbit import SingularOrbit
from foodweb_kit.solvers.trajectory import Trajectory

from . import style
from .axis_limits import highest, limits, padded, show_range
from .colours import colour
from .key import key
from .motion import follow_orbit
from .nullclines import nullclines
from .phase_portrait import trace
from .vector_field import arrowheads


def draw_singular(orbit: SingularOrbit, ax: Any, run: Trajectory | None = None) -> None:
    """The legs as broad lines, with arrows or numbers for their order, beneath any run."""
    model = orbit._model
    names = orbit.species
    paces = {"fast": names[0], "intermediate": names[1], "slow": names[-1]}
    looks: dict[str, style.Look] = {
        speed: {"color": colour(model, name), "lw": 4, "alpha": 0.55}
        for speed, name in paces.items()
        if any(leg.speed == speed for leg in orbit.legs)
    }
    for leg in orbit.legs:
        trace(ax, leg.points, label=leg.speed, **looks[leg.speed])
    if run is not None:
        looks["true orbit"] = {"color": style.INK, "lw": 1, "zorder": 3}
        trace(ax, np.column_stack([run[name] for name in names]), **looks["true orbit"])
        follow_orbit(ax.get_lines()[-1], run, names)

    box = np.zeros((2, len(names)))
    for axis, name, ends in zip("xyz", names, box.T, strict=False):
        top = highest(orbit[name], run[name] if run else [])
        ends[:] = limits(ax, axis, 0, top)
        show_range(ax, axis, padded(*ends) if len(names) == 2 else ends)
        getattr(ax, f"set_{axis}label")(style.caption(model, name))
    if len(names) == 2:
        for curve in nullclines(model, box)[0]:
            trace(ax, curve, color=style.GREY, lw=0.8, zorder=1)
        before, after = np.stack([_middle_step(leg.points) for leg in orbit.legs], axis=1)
        arrowheads(ax, (before + after) / 2, after - before, box, style.INK, size=9)
    elif run is None:
        for k, leg in enumerate(orbit.legs, start=1):
            middle = _middle_step(leg.points).mean(axis=0)
            ax.text(*middle, f" {k}", fontsize=9, va="bottom", zorder=5)
    key(ax, list(looks.items()))
    ax.set_label(f"The singular orbit of {listed(names)}, coloured by the speed of each leg.")


def _middle_step(points: Array) -> Array:
    """The two points on either side of the middle of a leg."""
    half = len(points) // 2
    return points[half - 1 : half + 1]
