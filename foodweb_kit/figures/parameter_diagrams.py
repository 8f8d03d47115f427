"""Figures against one parameter: bifurcation diagrams and orbit diagrams."""

from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model
from foodweb_kit.stability.bifurcations.diagram import Branch, Diagram
from foodweb_kit.stability.branch_ends import Stop
from foodweb_kit.stability.spectrum import Spectrum
from foodweb_kit.stability.sweeps.orbit_diagram import OrbitDiagram

from . import style
from .axis_limits import highest, padded
from .colours import colour
from .key import key
from .live_axes import line

# Broken lines have white gaps, or branches that coincide would fill each other's and look solid.
_LINES: dict[str, style.Look] = {
    "stable": {"lw": 2, "zorder": 3},
    "unstable": {"lw": 1, "ls": (0, (3, 2)), "gapcolor": "white", "zorder": 2},
    "non-hyperbolic": {"lw": 1.8, "ls": (0, (1, 1.2)), "gapcolor": "white", "zorder": 2.5},
    "not linearisable": {"lw": 1, "ls": (0, (1, 2)), "gapcolor": "white", "zorder": 2.5},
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
_FIRST_IN_KEY = (*_LINES, "cycle")

# Where a branch runs off to infinity, this share of its width does not count towards the top of
# the axes. A choice: with less, the last points would dwarf the rest.
_RUNAWAY_END = 0.05

# If unstable states reach `_DWARFS` times as high as the stable ones and the bifurcations, the
# axes stop at `_CUT_AT` times. Both are choices by eye: they give what is stable at least a third
# of the height.
_DWARFS = 3
_CUT_AT = 1.8

# A logarithmic axis stops at this share of its top. A choice: a branch that ends in extinction
# goes down without limit.
_LOG_FLOOR = 1e-8

# Room for the outermost marks.
_LINEAR_ROOM = 1.06  # times the top
_PEAKS_MARGIN = 0.05  # of the range of the peaks

# An orbit diagram keeps one dot in each cell of a grid with this many cells to a side: over three
# to each pixel of a figure, so that the dots left out are not missed.
_CELLS = 3000
# Peaks that differ by less than this share of their size differ only by the solver's error, and
# are not spread over the whole grid.
_LEAST_SPREAD = 1e-9
_JUST_POSITIVE = 1e-300  # keeps a logarithm or a quotient finite at 0


def draw_diagram(diagram: Diagram, ax: Axes, name: str, log: bool = False) -> None:
    """One species' equilibria, and the highs and lows of its cycles, against the parameter."""
    entries = _draw_branches(diagram, ax, name) | _mark_bifurcations(diagram, ax, name)
    _frame(ax, diagram.model, diagram.parameter, diagram.range, style.caption(diagram.model, name))
    _heights(ax, *_worth_showing(diagram, name), log)
    labels = [label for label in _FIRST_IN_KEY if label in entries]
    labels += [label for label in entries if label not in _FIRST_IN_KEY]
    key(ax, [(label, entries[label]) for label in labels])
    kinds = sorted({_MARKS[point.kind][0] for point in diagram.points}) or ["none"]
    ax.set_label(f"Bifurcation diagram of {name} against {diagram.parameter}: {', '.join(kinds)}.")


def _draw_branches(diagram: Diagram, ax: Axes, name: str) -> dict[str, style.Look]:
    """Draw the branches, and return the key's entries. Cycles share one, solid if any is stable."""
    shade = colour(diagram.model, name)
    entries: dict[str, style.Look] = {}
    for branch in diagram.branches:
        cycling = branch.kind == "cycle"
        for state, part in _stretches(branch):
            stable = state == "stable"
            look: style.Look = {"color": shade if cycling else style.INK} | _LINES[state]
            label = "cycle" if cycling else state
            if stable or label not in entries:
                entries[label] = look
            x = branch.values[part]
            low = branch.min[name][part]
            high = branch.max[name][part]
            for y in (low, high) if cycling else (high,):
                line(ax, x, y, label=f"{branch.kind}, {state}", **look)
            if cycling and stable:
                ax.fill_between(x, low, high, color=shade, alpha=0.12, lw=0)
    return entries


def _mark_bifurcations(diagram: Diagram, ax: Axes, name: str) -> dict[str, style.Look]:
    """Mark the points, faintly if no stable state takes part, and return the key's entries."""
    column = diagram.model.species.index(name)
    entries = {}
    faint = None
    for point in diagram.points:
        label, marker = _MARKS[point.kind]
        look = style.mark(True, 11 if marker == "*" else 6.5, style.ORANGE)
        look |= {"marker": marker, "mec": style.INK, "mew": 0.8}
        if point._visible:
            entries[label] = look
        else:
            look |= {"ms": look["ms"] * 0.65, "mfc": "white", "mec": style.GREY, "zorder": 5}
            faint = look
        height = point.state[name] if point._bounds is None else point._bounds[1, column]
        line(ax, [point.value], [height], label=point.kind, **look)
    if faint:
        entries["among unstable states"] = faint
    return entries


def _stretches(branch: Branch) -> list[tuple[str, slice]]:
    """The parts of each kind in `_LINES`. A bifurcation belongs to the parts on both its sides."""
    stable = branch.stable[1:] | branch.stable[:-1]  # for each step from one point to the next
    states = np.where(stable, "stable", "unstable").astype(object)
    if branch.kind != "cycle" and branch.eigenvalues.size:
        spectrum = Spectrum(branch.eigenvalues)
        undecided = {"non-hyperbolic": spectrum.neutral, "not linearisable": ~spectrum.defined}
        for state, holds in undecided.items():
            states[holds[1:] & holds[:-1] & ~stable] = state
    parts = []
    start = 0
    for state, steps in groupby(states):
        end = start + len(list(steps))
        parts.append((state, slice(start, end + 1)))
        start = end
    return parts


def _worth_showing(diagram: Diagram, name: str) -> tuple[float, float]:
    """The least and greatest densities, less any unstable ones that would dwarf the rest."""
    stable = []
    everything = [np.zeros(0)]
    for branch in diagram.branches:
        keep = np.ones(len(branch.values), dtype=bool)
        for end in (0, -1):
            if branch._ends[end].stop is Stop.INFINITY:
                distance = np.abs(branch.values - branch.values[end])
                keep &= distance > _RUNAWAY_END * np.ptp(branch.values)
        stable.append(branch.max[name][branch.stable & keep])
        everything += [branch.max[name][keep], branch.min[name][keep]]
    heights = np.concatenate(everything)
    core = highest(*stable, [point.state[name] for point in diagram.points])
    top = highest(heights)
    if core and top > _DWARFS * core:
        top = _CUT_AT * core
    top = top or 1
    return float(heights[heights > 0].min(initial=top)), top


def _heights(ax: Axes, low: float, high: float, log: bool) -> None:
    if log:
        ax.set(yscale="log", ylim=(max(low, _LOG_FLOOR * high) / 2, 2 * high))
    else:
        ax.set_ylim(padded(0, _LINEAR_ROOM * high))


def _frame(ax: Axes, model: Model, parameter: str, ends: Any, label: str) -> None:
    ax.set(xlim=ends, xlabel=style.caption(model, parameter), ylabel=label)


def draw_orbits(diagram: OrbitDiagram, ax: Axes, log: bool = False) -> None:
    """A dot for each peak, and a cross at the foot for each run that failed."""
    model = diagram.model
    heights = np.concatenate(diagram.peaks)
    x = np.repeat(diagram.values, [len(row) for row in diagram.peaks])
    low, high = (heights.min(), heights.max()) if len(heights) else (0.0, 1.0)
    dots = _thinned(np.column_stack([x, heights]), log)
    shade = colour(model, diagram.species)
    line(ax, *dots.T, ls="", marker=".", ms=2.4, mew=0, color=shade, label="peaks")
    cross: style.Look = {"ls": "", "marker": "x", "ms": 4, "color": style.INK}
    failed = diagram.values[diagram.failed]
    foot = np.full(len(failed), 0.03)  # of the height of the axes
    line(ax, failed, foot, transform=ax.get_xaxis_transform(), **cross)
    key(ax, [("blew up or failed", cross)] if len(failed) else [])
    label = f"peaks of {style.caption(model, diagram.species)}"
    _frame(ax, model, diagram.parameter, diagram.values[[0, -1]], label)
    if log:
        _heights(ax, low, high or 1, log)
    else:
        margin = _PEAKS_MARGIN * (high - low or high) or 1
        ax.set_ylim(low - margin, high + margin)
    peaks = style.title(model, diagram.species)
    ax.set_label(f"Orbit diagram: peaks of {peaks} against {diagram.parameter}.")


def _thinned(dots: Array, log: bool) -> Array:
    """Without the dots that would land on top of one another."""
    if not len(dots):
        return dots
    places = dots.copy()
    if log:
        places[:, 1] = np.log(dots[:, 1] + _JUST_POSITIVE)
    spread = np.ptp(places, axis=0) + _LEAST_SPREAD * np.abs(places).max() + _JUST_POSITIVE
    cells = np.round(places / spread * _CELLS)
    _, first_in_cell = np.unique(cells, axis=0, return_index=True)
    return dots[first_in_cell]
