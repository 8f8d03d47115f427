"""A singular orbit, with each leg in the colour of the species that sets its pace."""

from typing import Any

import numpy as np

from foodweb_kit.arguments import listed
from foodweb_kit.models.singular_orbit import SingularOrbit
from foodweb_kit.solvers.trajectory import Trajectory

from . import style
from .phase_portrait import trace
from .vector_field import arrows, nullclines


def draw_singular(orbit: SingularOrbit, ax: Any, run: Trajectory | None = None) -> None:
    """The legs as broad lines, with arrows or numbers for their order, beneath any run."""
    model, names = orbit._model, orbit.species
    paces = {"fast": names[0], "intermediate": names[1], "slow": names[-1]}
    looks: dict[str, dict[str, Any]] = {
        speed: {"color": style.colour(model, name), "lw": 4, "alpha": 0.55}
        for speed, name in paces.items()
        if any(leg.speed == speed for leg in orbit.legs)
    }
    for leg in orbit.legs:
        trace(ax, leg.points, label=leg.speed, **looks[leg.speed])
    if run is not None:
        looks["true orbit"] = {"color": style.INK, "lw": 1, "zorder": 3}
        trace(ax, np.column_stack([run[name] for name in names]), **looks["true orbit"])

    box = np.zeros((2, len(names)))
    for axis, name, ends in zip("xyz", names, box.T, strict=False):
        ends[:] = style.limits(ax, axis, 0, style.highest(orbit[name], run[name] if run else []))
        style.show_range(ax, axis, style.padded(*ends) if len(names) == 2 else ends)
        getattr(ax, f"set_{axis}label")(style.plain(style.title(model, name)))
    if len(names) == 2:
        for curve in nullclines(model, box)[0]:
            trace(ax, curve, color=style.GREY, lw=0.8, zorder=1)
        before, after = np.stack([x.points[len(x.points) // 2 - 1 :][:2] for x in orbit.legs], 1)
        arrows(ax, (before + after) / 2, after - before, box, 0, 9, color=style.INK, lw=0, zorder=4)
    elif run is None:
        for k, leg in enumerate(orbit.legs, start=1):
            middle = leg.points[len(leg.points) // 2 - 1 :][:2].mean(axis=0)
            ax.text(*middle, f" {k}", fontsize=9, va="bottom", zorder=5)
    style.key(ax, list(looks.items()))
    ax.set_label(f"The singular orbit of {listed(names)}, coloured by the speed of each leg.")
