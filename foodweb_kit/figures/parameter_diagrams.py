"""Figures against one parameter: bifurcation diagrams and orbit diagrams."""

from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model
from foodweb_kit.stability.bifurcations.diagram import Branch, Diagram
from foodweb_kit.stability.sweeps.orbit_diagram import OrbitDiagram

from . import style

# Broken lines have white gaps, or branches that coincide would fill each other's and look solid.
_LINES: dict[str, dict[str, Any]] = {
    "stable": {"lw": 2, "zorder": 3},
    "unstable": {"lw": 1, "ls": (0, (3, 2)), "gapcolor": "white", "zorder": 2},
    "non-hyperbolic": {"lw": 1.8, "ls": (0, (1, 1.2)), "gapcolor": "white", "zorder": 2.5},
}
# The name in the key and the marker for each kind of bifurcation.
_MARKS = {
    "transcritical": ("transcritical", "s"),
    "fold": ("fold", "D"),
    "pitchfork": ("pitchfork", "^"),
    "hopf": ("Hopf", "o"),
    "cycle_fold": ("fold of cycles", "d"),
    "period_doubling": ("doubling", "v"),
    "homoclinic": ("homoclinic", "*"),
    "switch": ("meets switch", "X"),
}


def draw_diagram(diagram: Diagram, ax: Axes, name: str, log: bool = False) -> None:
    """One species' equilibria, and the highs and lows of its cycles, against the parameter."""
    model, shade = diagram.model, style.colour(diagram.model, name)
    entries: dict[str, dict[str, Any]] = {}
    for branch in diagram.branches:
        cycling = branch.kind == "cycle"
        for state, part in _stretches(branch):
            stable, label = state == "stable", "cycle" if cycling else state
            look: dict[str, Any] = {"color": shade if cycling else style.INK} | _LINES[state]
            if stable or label not in entries:
                entries[label] = look
            x, low, high = branch.values[part], branch.min[name][part], branch.max[name][part]
            for y in (low, high) if cycling else (high,):
                style.line(ax, x, y, label=f"{branch.kind}, {state}", **look)
            if cycling and stable:
                ax.fill_between(x, low, high, color=shade, alpha=0.12, lw=0)

    hidden = None
    for point in diagram.points:
        label, marker = _MARKS[point.kind]
        look = style.mark(True, 11 if marker == "*" else 6.5, style.COLOURS[4])
        look |= {"marker": marker, "mec": style.INK, "mew": 0.8}
        if point._visible:
            entries[label] = look
        else:
            look |= {"ms": look["ms"] * 0.65, "mfc": "white", "mec": style.GREY, "zorder": 5}
            hidden = look
        column = model.species.index(name)
        height = point.state[name] if point._bounds is None else point._bounds[1, column]
        style.line(ax, [point.value], [height], label=point.kind, **look)

    entries |= {"among unstable states": hidden} if hidden else {}
    _frame(ax, model, diagram.parameter, diagram.range, style.title(model, name))
    _heights(ax, *_worth_showing(diagram, name), log)
    first = [*_LINES, "cycle"]
    style.key(ax, sorted(entries.items(), key=lambda x: [*first, x[0]].index(x[0])))
    kinds = sorted({_MARKS[point.kind][0] for point in diagram.points}) or ["none"]
    ax.set_label(f"Bifurcation diagram of {name} against {diagram.parameter}: {', '.join(kinds)}.")


def _stretches(branch: Branch) -> list[tuple[str, slice]]:
    """The parts of each kind in `_LINES`. A bifurcation belongs to the parts on both its sides."""
    states = np.where(branch.stable[1:] | branch.stable[:-1], "stable", "unstable").astype(object)
    if branch.kind != "cycle" and (values := branch.eigenvalues).size:
        flat = np.abs(values.real.max(axis=1)) <= 1e-12 * np.abs(values).max(axis=1)
        states[flat[1:] & flat[:-1] & (states != "stable")] = "non-hyperbolic"
    parts, start = [], 0
    for state, group in groupby(states):
        end = start + len(list(group))
        parts.append((state, slice(start, end + 1)))
        start = end
    return parts


def _worth_showing(diagram: Diagram, name: str) -> tuple[float, float]:
    """The least and greatest densities, less any unstable ones that would dwarf the rest."""
    stable, everything = [], [np.zeros(0)]
    for branch in diagram.branches:
        # A branch that runs off to infinity is judged over most of its width.
        keep = np.ones(len(branch.values), dtype=bool)
        for k in (k for k in (0, -1) if "infinite" in branch.ends[k]):
            keep &= np.abs(branch.values - branch.values[k]) > 0.05 * np.ptp(branch.values)
        stable += [branch.max[name][branch.stable & keep]]
        everything += [branch.max[name][keep], branch.min[name][keep]]
    heights = np.concatenate(everything)
    core = style.highest(*stable, [point.state[name] for point in diagram.points])
    top = style.highest(heights)
    top = min(top, 1.8 * core) if core and top > 3 * core else top
    return float(heights[heights > 0].min(initial=top or 1)), top or 1


def _heights(ax: Axes, low: float, high: float, log: bool) -> None:
    if log:
        ax.set(yscale="log", ylim=(max(low, 1e-8 * high) / 2, 2 * high))
    else:
        ax.set_ylim(style.padded(0, 1.06 * high))


def _frame(ax: Axes, model: Model, parameter: str, ends: Any, label: str) -> None:
    ax.set(xlim=ends, xlabel=style.plain(style.title(model, parameter)), ylabel=style.plain(label))


def draw_orbits(diagram: OrbitDiagram, ax: Axes, log: bool = False) -> None:
    """A dot for each peak, and a cross at the foot for each run that failed."""
    model, heights = diagram.model, np.concatenate(diagram.peaks)
    x = np.repeat(diagram.values, [len(row) for row in diagram.peaks])
    low, high = (heights.min(), heights.max()) if len(heights) else (0.0, 1.0)
    dots = _thinned(np.column_stack([x, heights]), log)
    shade = style.colour(model, diagram.species)
    style.line(ax, *dots.T, ls="", marker=".", ms=2.4, mew=0, color=shade, label="peaks")
    cross: dict[str, Any] = {"ls": "", "marker": "x", "ms": 4, "color": style.INK}
    failed = diagram.values[diagram.failed]
    style.line(ax, failed, 0 * failed + 0.03, transform=ax.get_xaxis_transform(), **cross)
    style.key(ax, [("blew up or failed", cross)] if len(failed) else [])
    label = f"peaks of {style.title(model, diagram.species)}"
    _frame(ax, model, diagram.parameter, diagram.values[[0, -1]], label)
    if log:
        _heights(ax, low, high or 1, log)
    else:
        margin = 0.05 * (high - low) or 0.05 * high or 1
        ax.set_ylim(low - margin, high + margin)
    ax.set_label(f"Orbit diagram: {label} against {diagram.parameter}.")


def _thinned(dots: Array, log: bool) -> Array:
    """Without the dots that would land on top of one another."""
    if not len(dots):
        return dots
    places = np.column_stack([dots[:, 0], np.log(dots[:, 1] + 1e-300) if log else dots[:, 1]])
    cells = np.round(
        places / (np.ptp(places, axis=0) + 1e-9 * np.abs(places).max() + 1e-300) * 3000
    )
    return dots[np.unique(cells, axis=0, return_index=True)[1]]
