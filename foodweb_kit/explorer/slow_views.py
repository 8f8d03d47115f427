"""Views of a whole range of settings, with a marker at the present one."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from foodweb_kit.equations.model import Model, current
from foodweb_kit.errors import ModelError
from foodweb_kit.figures import style
from foodweb_kit.figures.live_axes import backdrop, line
from foodweb_kit.figures.plot import plot
from foodweb_kit.figures.scene import Scene
from foodweb_kit.solvers.budgets import BUDGET
from foodweb_kit.stability.bifurcations.bifurcations import bifurcations
from foodweb_kit.stability.bifurcations.diagram import Diagram
from foodweb_kit.stability.sweeps.basins import basins
from foodweb_kit.stability.sweeps.orbit_diagram import OrbitDiagram, orbit_diagram
from foodweb_kit.stability.sweeps.outcome_map import Map
from foodweb_kit.stability.sweeps.regimes import regimes

from .background import Ranges, Slow

NAMES = ("bifurcation", "orbit_diagram", "regimes", "basins")
RESULTS = (Diagram, OrbitDiagram, Map)
_ANYWHERE = (-np.inf, np.inf)


class Overview:
    """Draws a diagram or a map. It is computed again only when some other value changes.

    Attributes:
        name: The view's name.
        sets: What lies along its axes.
        species: The one that a bifurcation diagram shows, if it was chosen.
    """

    def __init__(
        self, name: str, ranges: Ranges, compute: Callable[[Model], Any], model: Model
    ) -> None:
        self.name = name
        self.sets = tuple(ranges)
        self.species: list[str] = []
        # A bifurcation diagram does not depend on where a run starts.
        starts = model.species if name == "bifurcation" else ()
        self.slow = Slow(compute, ranges | dict.fromkeys(starts, _ANYWHERE))

    def __call__(self, scene: Scene, ax: Axes) -> None:
        result = self.slow.get(scene)
        if result is None:
            scene.veiled = True
            veil: Any = {"transform": ax.transAxes, "zorder": 8}
            ax.add_artist(Rectangle((0, 0), 1, 1, color="white", alpha=0.65, **veil))
            ax.text(0.5, 0.92, "updating…", ha="center", color=style.GREY, **veil)
        else:
            backdrop(ax, result, lambda: plot(result, ax, species=self.species or None))
        self._mark_setting(scene, ax)

    def _mark_setting(self, scene: Scene, ax: Axes) -> None:
        """A dot on a map, or an upright line on a diagram."""
        values = current(scene.model)
        here = [values.get(name, np.nan) for name in self.sets]
        if len(here) == 2:
            x, y = here
            line(ax, [x], [y], **style.mark(True, 9) | {"mec": "white", "zorder": 9})
            return
        (x,) = here
        look: Any = {"color": style.GREY, "lw": 1.2, "zorder": 9, "label": "marker"}
        line(ax, [x, x], [0, 1], transform=ax.get_xaxis_transform(), **look)
        if self.name == "bifurcation":
            shown = (self.species or scene.model.species)[0]
            for point in scene.equilibria:
                look = style.mark(point.stable, 6.5) | {"zorder": 10}
                line(ax, [x], [point.state[shown]], **look)


def overview(wanted: Any, names: list[str], model: Model, sliders: dict[str, Any]) -> Overview:
    """The view for one of `NAMES` or `RESULTS`. `names` may choose its axes and its species."""
    model.at(dict.fromkeys(names, 0))  # Refuses a name that the model lacks.
    species = [name for name in names if name in model.species]
    if isinstance(wanted, RESULTS):
        view = _of_result(wanted, model)
    else:
        ranges = _ranges_along_axes(wanted, names, model, sliders)
        view = Overview(wanted, ranges, partial(_compute, wanted, ranges, species), model)
    view.species = species[:1] if view.name == "bifurcation" else []
    return view


def _ranges_along_axes(view: str, names: list[str], model: Model, sliders: Ranges) -> Ranges:
    """The sliders that a view is drawn over: those named, and then the first that suit it."""
    count = 2 if view in ("regimes", "basins") else 1
    over_species = view == "basins"
    suitable = [
        name
        for name in dict.fromkeys([*names, *sliders])
        if name in sliders and (name in model.species) == over_species
    ]
    ranges = {name: sliders[name] for name in suitable[:count]}
    unused = [name for name in names if name not in ranges and name not in model.species]
    if len(ranges) == count and not unused:
        return ranges
    if count == 1:
        needed = "its parameter"
    else:
        needed = f"each of its two {'species' if over_species else 'parameters'}"
    raise ModelError(
        f'The view "{view}" takes its ranges from the sliders, so it needs one for {needed}.'
    )


def _compute(name: str, ranges: Ranges, species: list[str], model: Model) -> Any:
    """The diagram or map over the sliders' ranges, and as far beyond them as a typed value."""
    now = current(model)
    ranges = {x: (min(low, now[x]), max(high, now[x])) for x, (low, high) in ranges.items()}
    parameter, ends = next(iter(ranges.items()))
    if name == "bifurcation":
        return bifurcations(model, parameter=parameter, range=ends)
    if name == "orbit_diagram":
        watched = next(iter(species), None)
        return orbit_diagram(
            model, parameter=parameter, range=ends, species=watched, points=BUDGET.view_orbit_points
        )
    make_map = regimes if name == "regimes" else basins
    return make_map(model, ranges=ranges, points=BUDGET.view_map_points)


def _of_result(result: Diagram | OrbitDiagram | Map, model: Model) -> Overview:
    if result.model.text != model.text:
        raise ModelError("That diagram or map comes from other equations. Make it from this model.")
    if isinstance(result, Map):
        name = "basins" if result.names[0] in model.species else "regimes"
        view = Overview(name, dict.fromkeys(result.names, _ANYWHERE), result._again, model)
    else:
        name = "bifurcation" if isinstance(result, Diagram) else "orbit_diagram"
        view = Overview(name, {result.parameter: _ANYWHERE}, result._again, model)
    view.slow.results[view.slow.key(result.model)] = result
    return view
