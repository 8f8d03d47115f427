"""Phase portraits: a line for one species, a plane for two and a space for three."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from foodweb_kit.arguments import listed
from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import parameter_vector, state_dict
from foodweb_kit.equations.smooth_pieces import MAX_SWITCHES
from foodweb_kit.equations.system import rates
from foodweb_kit.errors import ModelError, SolverError
from foodweb_kit.solvers.runs import make_run
from foodweb_kit.solvers.trajectory import Trajectory

from . import style
from .scene import Scene
from .time_series import visible_top
from .vector_field import Box, arrows, draw_flow, nullclines, surfaces, switching_curves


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
    runs = [*scene.other_runs, *([main] if main else [])]
    box = _box(scene, ax, names, runs, layers)
    for axis, name, ends in zip("xyz", names, box.T, strict=False):
        style.show_range(ax, axis, ends if len(names) == 3 else style.padded(*ends))
        getattr(ax, f"set_{axis}label")(style.plain(style.title(model, name)))
    ax.set_label(f"Phase portrait of {listed(style.title(model, name) for name in names)}.")
    if len(names) == 1:
        _draw_line(scene, ax, box[:, 0], layers)
        return

    entries = []
    if len(model.species) == 2 and model._system.autonomous:
        entries = _draw_field(scene, ax, names, box, layers)
    if layers.surfaces:
        order = [model.species.index(name) for name in names]
        for name, mesh in zip(names, surfaces(model, box, order), strict=True):
            look: dict[str, Any] = {"color": style.colour(model, name), "lw": 0.7, "alpha": 0.7}
            entries.append((f"d{name}/dt = 0", look | {"lw": 1.7}))
            trace(ax, mesh, label=entries[-1][0], **look)
    for run in runs:
        _draw_orbit(run, ax, names, box, style.INK if run is main or not main else style.GREY)
    if main and scene.now is not None:
        here = [main._at(name, scene.now) for name in names]
        trace(ax, np.array([here]), **style.mark(True, 8, style.COLOURS[4]) | {"zorder": 7})
    for point in scene.equilibria:
        places = point._points[:, [model.species.index(name) for name in names]]
        places = places[((places >= box[0]) & (places <= box[1])).all(axis=1)]
        # In space it is hard to see which points lie on a wall, so those are smaller.
        size = 7.5 if len(names) == 2 else 8.5 if len(point._present) == len(point.state) else 5
        trace(ax, places, **style.mark(point.stable, size if len(point._points) == 1 else 3.5))
    style.key(ax, entries)


def _box(
    scene: Scene, ax: Axes, names: Sequence[str], runs: list[Trajectory], layers: Layers
) -> Box:
    """Room for the orbits and the equilibria, leaving out any that lie very far away."""
    ends, points = [], [point for point in scene.equilibria if len(point._points) == 1]
    tops = {
        name: style.highest(
            [visible_top(run, [name], scene.until) for run in runs],
            [point.state[name] for point in points if point.stable],
        )
        for name in names
    }
    if len(names) > 1:
        points = [
            x for x in points if all(x.state[k] <= 10 * top for k, top in tops.items() if top)
        ]
    for axis, name, fixed in zip("xyz", names, (layers.xlim, layers.ylim, None), strict=False):
        top, resting = tops[name], style.highest([point.state[name] for point in points])
        if len(names) == 3 and runs and not layers.surfaces:
            # In space, an orbit is hard to read unless it fills the box.
            bottom = min(run[name].min() for run in runs)
            ends.append(
                fixed
                or style.limits(ax, axis, bottom if 1 / 3 < bottom / (top or 1) < 0.99 else 0, top)
            )
            continue
        room = 1.25 if len(names) == 1 else 1.08
        ends.append(fixed or style.limits(ax, axis, 0, max(1.03 * top, resting * room)))
    return np.array(ends, dtype=float).T


def trace(ax: Any, points: Array, **look: Any) -> None:
    """A line through points in the plane or in space."""
    if points.shape[1] == 3:
        ax.plot(*points.T, **look)
    else:
        style.line(ax, points[:, 0], points[:, 1], **look)


def _draw_field(
    scene: Scene, ax: Axes, names: Sequence[str], box: Box, layers: Layers
) -> list[tuple[str, dict[str, Any]]]:
    model, entries = scene.model, []
    order = [model.species.index(name) for name in names]
    if layers.flow:
        draw_flow(model, ax, box, order)
    if layers.nullclines and len(model._system.switches) <= MAX_SWITCHES:
        for name, branches in zip(model.species, nullclines(model, box[:, order]), strict=True):
            look: dict[str, Any] = {"color": style.colour(model, name), "lw": 1.7}
            entries.append((f"d{name}/dt = 0", look))
            for branch in branches:
                trace(ax, branch[:, order], label=entries[-1][0], **look)
    if model._system.switches:
        entries.append(("switch", look := {"color": style.COLOURS[4], "lw": 1.5, "ls": ":"}))
        for curve in switching_curves(model, box[:, order]):
            trace(ax, curve[:, order], label="switch", **look)
    if layers.separatrices:
        look = {"color": style.COLOURS[3], "lw": 1.5, "ls": "-."}
        curves = separatrices(scene, box[:, order])
        entries += [("separatrix", look)] if curves else []
        for curve in curves:
            trace(ax, curve[:, order], label="separatrix", **look)
    return entries


def separatrices(scene: Scene, box: Box) -> list[Array]:
    """The orbits that enter each saddle, and that leave each interior one, apart from the axes."""
    curves, size = [], box[1] - box[0]
    for point in scene.equilibria:
        if point.kind != "saddle":
            continue
        place = point._points[0]
        values, vectors = np.linalg.eig(point.jacobian)
        for value, vector in zip(values.real, vectors.real.T, strict=True):
            for nudge in np.outer([1e-5, -1e-5], vector / np.abs(vector / size).max()):
                if (place + nudge <= 1e-12 * size).any() or (value > 0 and not place.all()):
                    continue
                start = scene.model.at(state_dict(scene.model, place + nudge))
                until = np.sign(value) * 40 / np.abs(values).min()
                ceiling = 3 * np.maximum(box[1], place)
                parts = [place[None]]
                with contextlib.suppress(SolverError, ModelError):
                    orbit = make_run(start, until, tolerance=1e-8, max_steps=1000, ceiling=ceiling)
                    for piece in orbit:
                        parts.append(piece.densities(piece.times()))
                        if not orbit.densities.all():
                            break
                curves.append(np.concatenate(parts))
    return curves


def _draw_orbit(run: Trajectory, ax: Axes, names: Sequence[str], box: Box, shade: str) -> None:
    points = np.minimum(np.column_stack([run[name] for name in names]), 1e3 * box[1])
    trace(ax, points, color=shade, lw=1.1 if len(names) == 2 else 0.9, zorder=3, label="orbit")
    trace(ax, points[:1], color=shade, ls="", marker="s", ms=4.5, zorder=5)
    if len(names) == 2:
        moves = np.diff(points, axis=0)
        travelled = np.cumsum(np.hypot(*(moves / (box[1] - box[0])).T))
        where = np.searchsorted(travelled, [0.12, 0.7])
        where = where[where < len(moves)]
        forward = moves[where] * np.sign(run.t[-1])
        arrows(ax, points[where], forward, box, 0, 7, color=shade, lw=0, zorder=4)


def _draw_line(scene: Scene, ax: Axes, ends: Array, layers: Layers) -> None:
    """The rate against the density, over the line along which the density moves."""
    model, (name,) = scene.model, scene.model.species
    x = np.linspace(ends[0], ends[1], 401)
    rate = model._system.formulas(rates)(x[:, None], parameter_vector(model))[:, 0]
    up, down = style.highest(rate), style.highest(-rate)
    # Crowding sends the rate far below zero at the right, which would flatten the rest.
    down = min(down, max(2 * up, style.highest(-rate[:280])))
    low, high = layers.ylim or style.limits(ax, "y", -max(down, 0.2 * up), max(up, 0.2 * down))
    ax.set(ylim=(low, high), ylabel=f"d{name}/dt")
    style.line(ax, ends, [0, 0], color=style.GREY, lw=1)
    style.line(ax, x, rate, color=style.colour(model, name), lw=1.8)
    if layers.flow:
        tips, headings = (np.outer(values[20::40], [1, 0]) for values in (x, rate))
        box = np.column_stack([ends, [low, high]])
        arrows(ax, tips, headings, box, 0, 7, color=style.GREY, lw=0, zorder=4)
    for point in scene.equilibria:
        style.line(ax, point._points[:, 0], 0 * point._points[:, 0], **style.mark(point.stable))
    if scene.has_start:
        style.line(ax, [model.initial[name]], [0], color=style.INK, marker="s", ms=4.5, zorder=5)
