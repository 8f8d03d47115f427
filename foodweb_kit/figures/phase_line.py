"""The phase line of one species, under the graph of its rate."""

import numpy as np
from matplotlib.axes import Axes

from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import parameter_vector
from foodweb_kit.equations.system import rates

from . import style
from .axis_limits import highest, limits
from .colours import colour
from .live_axes import fixed_limits, is_live, line
from .motion import follow_orbit
from .scene import Scene
from .symbols import symbol
from .vector_field import arrowheads

_SAMPLES = 401  # about one for each point of the figure's width
_ARROW_EVERY = 40  # samples, which gives ten arrows

# Crowding sends the rate far below zero at the right, which would flatten the rest. So the axis
# reaches down to the lowest rate in the first seven tenths of the samples, or to twice the
# highest rate, but no further. Both are choices by eye.
_UNCROWDED = 0.7
_DEEPEST = 2

# Each side of zero gets at least this share of the other's room, so that the line and its marks
# stand clear of the edge.
_LEAST_SIDE = 0.2

# An explorer's line may be far longer than these settings need. Its rates are judged only up to
# this multiple of the last mark on it, which is about where a still figure would end.
_PAST_LAST_MARK = 1.25


def draw_phase_line(
    scene: Scene, ax: Axes, ends: Array, ylim: tuple[float, float] | None, flow: bool
) -> None:
    """The rate against the density, over the line along which the density moves."""
    model = scene.model
    (name,) = model.species
    x = np.linspace(ends[0], ends[1], _SAMPLES)
    rate = model._system.formulas(rates)(x[:, None], parameter_vector(model))[:, 0]
    low, high = ylim or limits(ax, "y", *_rates_worth_showing(rate[x <= _reach(scene, ax)]))
    ax.set(ylim=(low, high), ylabel=f"d{symbol(name)}/dt")
    line(ax, ends, [0, 0], color=style.GREY, lw=1)
    line(ax, x, rate, color=colour(model, name), lw=1.8)
    if flow:
        chosen = slice(_ARROW_EVERY // 2, None, _ARROW_EVERY)
        rightwards = np.array([1.0, 0.0])
        places = np.outer(x[chosen], rightwards)
        headings = np.outer(rate[chosen], rightwards)
        arrowheads(ax, places, headings, np.column_stack([ends, [low, high]]), style.GREY)
    for point in scene.equilibria:
        densities = point._points[:, 0]
        line(ax, densities, np.zeros_like(densities), **style.mark(point.stable))
    if scene.has_start:
        start = line(ax, [model.initial[name]], [0], color=style.INK, **style.START)
        if scene.run is not None:
            follow_orbit(start, scene.run, [name])


def _reach(scene: Scene, ax: Axes) -> float:
    """The highest density whose rate has a say in the limits."""
    if not is_live(ax) or "x" in fixed_limits[ax]:
        return np.inf
    start = list(scene.model.initial.values())
    last_mark = highest(start, *(point._points for point in scene.equilibria))
    return _PAST_LAST_MARK * last_mark if last_mark else np.inf


def _rates_worth_showing(rate: Array) -> tuple[float, float]:
    up = highest(rate)
    uncrowded_down = highest(-rate[: int(_UNCROWDED * len(rate))])
    down = min(highest(-rate), max(_DEEPEST * up, uncrowded_down))
    return -max(down, _LEAST_SIDE * up), max(up, _LEAST_SIDE * down)
