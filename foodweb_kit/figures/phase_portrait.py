"""Phase portraits: a line for one species, a plane for two and a space for three."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from foodweb_kit.arguments import listed
from foodweb_kit.arrays import Array
from foodweb_kit.equations.smooth_pieces import MAX_SWITCHES
from foodweb_kit.solvers.trajectory import Trajectory

from . import style
from .axis_limits import highest, limits, padded, show_range
from .colours import colour
from .curve_names import name_curves
from .key import Entry, key
from .live_axes import line
from .motion import MOMENT_ID, follow_orbit
from .nullclines import nullclines, switching_curves
from .phase_line import draw_phase_line
from .scene import Scene
from .separatrices import separatrices
from .space import OPACITY, draw_surface, name_surfaces
from .surface_nets import surfaces
from .symbols import short_symbols, symbol
from .time_series import visible_top
from .vector_field import Box, arrowheads, draw_flow

# The box leaves out an equilibrium more than this many times as high as the orbits and the stable
# points. A choice: to show it would squeeze them into a tenth of the axis.
_FAR_AWAY = 10

# The top of the box, as a multiple of what it must show. A mark needs more room than a line, and
# a phase line needs enough to show the flow beyond its last equilibrium.
_ORBIT_ROOM = 1.03
_EQUILIBRIUM_ROOM = 1.08
_PHASE_LINE_ROOM = 1.25

# In space an axis starts at the orbit's lowest point if that is between these shares of its
# highest. They are choices: below, the orbit fills most of an axis from 0 anyway, and above, it
# is all but still, so that magnifying it would mislead.
_RAISED_FLOOR = (1 / 3, 0.99)

# An orbit that blows up is capped at this many times the top of the box: far out of sight, but
# small enough for the arithmetic of drawing.
_OUT_OF_SIGHT = 1e3

# The distances along an orbit at which it has an arrow, with the box as a unit square: one soon
# after the start, and one well on its way.
_ARROWS_AT = (0.12, 0.7)


@dataclass(frozen=True)
class Layers:
    """What to draw, and any limits that the caller has fixed."""

    flow: bool = True
    nullclines: bool = True
    separatrices: bool = True
    xlim: tuple[float, float] | None = None
    ylim: tuple[float, float] | None = None
    surfaces: bool = False


def draw_portrait(scene: Scene, ax: Axes, names: Sequence[str], layers: Layers) -> None:
    """The portrait in the space of the species `names`."""
    model = scene.model
    main = scene.run if scene.has_start else None
    runs = list(scene.other_runs)
    if main:
        runs.append(main)
    box = _box(scene, ax, names, runs, layers)
    for axis, name, ends in zip("xyz", names, box.T, strict=False):
        show_range(ax, axis, ends if len(names) == 3 else padded(*ends))
        getattr(ax, f"set_{axis}label")(style.caption(model, name))
    ax.set_label(f"Phase portrait of {listed(style.title(model, name) for name in names)}.")
    if len(names) == 1:
        draw_phase_line(scene, ax, box[:, 0], layers.ylim, layers.flow)
        return

    entries = []
    if len(model.species) == 2 and model._system.autonomous:
        entries = _draw_field(scene, ax, names, box, layers)
    if layers.surfaces:
        entries += _draw_surfaces(scene, ax, names, box)
    for run in runs:
        shade = style.INK if run is main or not main else style.GREY
        _draw_orbit(run, ax, names, box, shade)
    if main:
        follow_orbit(ax.get_lines()[-1], main, names)
    if main and scene.now is not None:
        here = [main._at(name, scene.now) for name in names]
        look = style.mark(True, 8, style.ORANGE) | {"zorder": 7, "gid": MOMENT_ID}
        trace(ax, np.array([here]), **look)
    _mark_equilibria(scene, ax, names, box)
    key(ax, entries)


def _box(
    scene: Scene, ax: Axes, names: Sequence[str], runs: list[Trajectory], layers: Layers
) -> Box:
    """Room for the orbits and the equilibria, leaving out any that lie very far away."""
    isolated = [point for point in scene.equilibria if len(point._points) == 1]
    tops = {}
    for name in names:
        of_runs = [visible_top(run, [name], scene.until) for run in runs]
        of_stable_points = [point.state[name] for point in isolated if point.stable]
        tops[name] = highest(of_runs, of_stable_points)
    if len(names) > 1:
        isolated = [point for point in isolated if _within_reach(point.state, tops)]

    ends = []
    room = _PHASE_LINE_ROOM if len(names) == 1 else _EQUILIBRIUM_ROOM
    for axis, name, fixed in zip("xyz", names, (layers.xlim, layers.ylim, None), strict=False):
        if fixed:
            ends.append(fixed)
        elif len(names) == 3 and runs and not layers.surfaces:
            # In space, an orbit is hard to read unless it fills the box.
            ends.append(limits(ax, axis, _floor(runs, name, tops[name]), tops[name]))
        else:
            resting = highest([point.state[name] for point in isolated])
            ends.append(limits(ax, axis, 0, max(_ORBIT_ROOM * tops[name], room * resting)))
    return np.array(ends, dtype=float).T


def _within_reach(state: Mapping[str, float], tops: dict[str, float]) -> bool:
    return all(state[name] <= _FAR_AWAY * top for name, top in tops.items() if top)


def _floor(runs: list[Trajectory], name: str, top: float) -> float:
    """Where an axis in space begins."""
    bottom = min(run[name].min() for run in runs)
    least, most = _RAISED_FLOOR
    return bottom if least < bottom / (top or 1) < most else 0


def trace(ax: Any, points: Array, **look: Any) -> None:
    """A line through points in the plane or in space."""
    if points.shape[1] == 3:
        ax.plot(*points.T, **look)
    else:
        line(ax, points[:, 0], points[:, 1], **look)


def _draw_field(
    scene: Scene, ax: Axes, names: Sequence[str], box: Box, layers: Layers
) -> list[Entry]:
    """The layers that only a plane has. Returns the key's entries."""
    model = scene.model
    order = [model.species.index(name) for name in names]
    model_box = box[:, order]  # with the species in the model's order
    entries = []

    def draw(label: str, curves: list[Array], **look: Any) -> None:
        entries.append((label, look))
        for curve in curves:
            trace(ax, curve[:, order], label=label, **look)

    if layers.flow:
        draw_flow(model, ax, box, order)
    if layers.nullclines and len(model._system.switches) <= MAX_SWITCHES:
        short = short_symbols(model.species)
        named = []
        for name, branches in zip(model.species, nullclines(model, model_box), strict=True):
            draw(f"d{symbol(name)}/dt = 0", branches, color=colour(model, name), lw=1.7)
            if branches:  # The branch with most points is the one off the axes, if there is one.
                named.append((short[name], max(branches, key=len)[:, order]))
        name_curves(ax, named)
    if model._system.switches:
        draw("switch", switching_curves(model, model_box), color=style.ORANGE, lw=1.5, ls=":")
    if layers.separatrices:
        curves = separatrices(scene, model_box)
        if curves:
            draw("separatrix", curves, color=style.PINK, lw=1.5, ls="-.")
    return entries


def _draw_surfaces(scene: Scene, ax: Axes, names: Sequence[str], box: Box) -> list[Entry]:
    order = [scene.model.species.index(name) for name in names]
    entries = []
    short = short_symbols(names)
    found = dict(zip(names, surfaces(scene.model, box, order), strict=True))
    name_surfaces(ax, {short[name]: surface for name, surface in found.items()}, box)
    for name, surface in found.items():
        label = f"d{symbol(name)}/dt = 0"
        shade = colour(scene.model, name)
        draw_surface(ax, surface, box, shade, label)
        entries.append((label, style.swatch(shade) | {"alpha": 2 * OPACITY}))
    return entries


def _draw_orbit(run: Trajectory, ax: Axes, names: Sequence[str], box: Box, shade: str) -> None:
    points = np.minimum(np.column_stack([run[name] for name in names]), _OUT_OF_SIGHT * box[1])
    trace(ax, points, color=shade, lw=1.1, zorder=3, label="orbit")
    trace(ax, points[:1], color=shade, ls="", **style.START)
    if len(names) == 2:
        moves = np.diff(points, axis=0)
        in_boxes = moves / (box[1] - box[0])
        travelled = np.cumsum(np.hypot(*in_boxes.T))
        where = np.searchsorted(travelled, _ARROWS_AT)
        where = where[where < len(moves)]
        forward = moves[where] * np.sign(run.t[-1])  # A run may go backwards in time.
        arrowheads(ax, points[where], forward, box, shade)


def _mark_equilibria(scene: Scene, ax: Axes, names: Sequence[str], box: Box) -> None:
    order = [scene.model.species.index(name) for name in names]
    for point in scene.equilibria:
        places = point._points[:, order]
        inside = ((places >= box[0]) & (places <= box[1])).all(axis=1)
        if len(point._points) > 1:  # A continuum is a row of small dots.
            size = 3.5
        elif len(names) == 2:
            size = 7.5
        elif len(point._present) == len(point.state):
            size = 8.5
        else:  # In space it is hard to see which points lie on a wall, so those are smaller.
            size = 5
        trace(ax, places[inside], **style.mark(point.stable, size))
