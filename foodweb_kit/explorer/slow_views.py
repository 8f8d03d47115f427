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
from foodweb_kit.figures.plot import plot
from foodweb_kit.figures.scene import Scene
from foodweb_kit.stability.bifurcations.bifurcations import bifurcations
from foodweb_kit.stability.bifurcations.diagram import Diagram
from foodweb_kit.stability.sweeps.orbit_diagram import OrbitDiagram, orbit_diagram
from foodweb_kit.stability.sweeps.regimes import Map, basins, regimes

from .background import Ranges, Slow

NAMES = ("bifurcation", "orbit_diagram", "regimes", "basins")
RESULTS = (Diagram, OrbitDiagram, Map)
_ANYWHERE = (-np.inf, np.inf)


class Overview:
    """Draws a diagram or a map. It is computed again only when some other value changes.

    Attributes:
        name: The view's name.
        sets: What lies along its axes.
    """

    def __init__(
        self, name: str, ranges: Ranges, compute: Callable[[Model], Any], model: Model
    ) -> None:
        self.name, self.sets, self.species = name, tuple(ranges), list[str]()
        starts = model.species if name == "bifurcation" else ()
        self.slow = Slow(compute, ranges | dict.fromkeys(starts, _ANYWHERE))

    def __call__(self, scene: Scene, ax: Axes) -> None:
        result = self.slow.get(scene)
        if result is None:
            veil: Any = {"transform": ax.transAxes, "zorder": 8}
            ax.add_artist(Rectangle((0, 0), 1, 1, color="white", alpha=0.65, **veil))
            ax.text(0.5, 0.92, "updating…", ha="center", color=style.GREY, **veil)
        else:
            style.backdrop(ax, result, lambda: plot(result, ax, species=self.species or None))
        values = current(scene.model)
        here = [values.get(name, np.nan) for name in self.sets]
        if len(here) == 2:
            style.line(
                ax, here[:1], here[1:], **style.mark(True, 9) | {"mec": "white", "zorder": 9}
            )
            return
        look: Any = {"color": style.GREY, "lw": 1.2, "zorder": 9, "label": "marker"}
        style.line(ax, here * 2, [0, 1], transform=ax.get_xaxis_transform(), **look)
        for point in scene.equilibria if self.name == "bifurcation" else ():
            height = point.state[(self.species or scene.model.species)[0]]
            style.line(ax, here, [height], **style.mark(point.stable, 6.5) | {"zorder": 10})


def overview(wanted: Any, names: list[str], model: Model, sliders: dict[str, Any]) -> Overview:
    """The view for one of `NAMES` or `RESULTS`. `names` may choose its axes and its species."""
    model.at(dict.fromkeys(names, 0))
    species = [name for name in names if name in model.species]
    if isinstance(wanted, RESULTS):
        view = _of_result(wanted, model)
    else:
        count, starts = 1 if wanted in NAMES[:2] else 2, wanted == "basins"
        options = (x for x in (*names, *sliders) if (x in model.species) == starts and x in sliders)
        ranges = {name: sliders[name] for name in list(dict.fromkeys(options))[:count]}
        if len(ranges) < count or any(x not in (*ranges, *species) for x in names):
            what = "species" if starts else "parameters" if count > 1 else "parameter"
            raise ModelError(
                f'The view "{wanted}" takes its ranges from the sliders, so it needs one for '
                f"{'each of its two' if count > 1 else 'its'} {what}."
            )
        view = Overview(wanted, ranges, partial(_compute, wanted, ranges, species), model)
    view.species = species[:1] if view.name == "bifurcation" else []
    return view


def _compute(name: str, ranges: Ranges, species: list[str], model: Model) -> Any:
    """The diagram or map over the sliders' ranges, and as far beyond them as a typed value."""
    now = current(model)
    ranges = {x: (min(low, now[x]), max(high, now[x])) for x, (low, high) in ranges.items()}
    parameter, ends = next(iter(ranges.items()))
    if name == "bifurcation":
        return bifurcations(model, parameter=parameter, range=ends)
    if name == "orbit_diagram":
        watched = next(iter(species), None)
        return orbit_diagram(model, parameter=parameter, range=ends, species=watched, points=200)
    return (regimes if name == "regimes" else basins)(model, ranges=ranges, points=40)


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
