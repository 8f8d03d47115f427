"""Observations, with a model's run over them and what is left unexplained."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from foodweb_kit.data.observations import Observations, time_column
from foodweb_kit.data.table import Table
from foodweb_kit.solvers.trajectory import Trajectory

from . import style

_DOT: dict[str, Any] = {"marker": "o", "ms": 4.5, "mew": 0}


def draw_table(table: Table, ax: Axes, log: bool) -> None:
    """Every column of numbers against time."""
    time, entries = time_column(table, None), []
    for k, name in enumerate(x for x in table._numeric if x != time):
        look: dict[str, Any] = _DOT | {"color": style.COLOURS[k % len(style.COLOURS)], "lw": 0.8}
        breaks = np.flatnonzero(np.diff(table[time]) < 0) + 1
        ax.plot(*(np.insert(table[x], breaks, np.nan) for x in (time, name)), **look)
        entries.append((name, look))
    style.key(ax, entries)
    ax.set(xlabel=style.plain(time), ylabel="observed")
    if log:
        ax.set_yscale("log", nonpositive="mask")
    ax.set_label(f"Observations against {time}.")


def draw_over(run: Trajectory, data: Observations, ax: Axes, log: bool) -> None:
    """The observations as dots, and a run as curves."""
    model, entries = run.model, []
    for k, name in enumerate(model.species):
        look: dict[str, Any] = {"color": style.colour(model, name), "lw": 1.6}
        style.line(ax, run.t + data.times[0], run[name], label=name, **look)
        style.line(ax, data.times, data.values[:, k], ls="", label="observed", **look, **_DOT)
        entries.append((style.title(model, name), look | (_DOT if name in data.columns else {})))
    style.key(ax, entries)
    top, margin = style.highest(data.filled), 0.02 * data.elapsed[-1]
    top = (
        max(top, min(style.highest(*(run[x] for x in model.species)), 2 * top))
        if ax not in style.held_limits
        else 1.4 * top
    )
    if log:
        ax.set(yscale="log", ylim=(data.floors.min() / 1.5, 1.5 * top))
    else:
        ax.set_ylim(style.padded(0, 1.05 * top))
    ax.set(
        xlim=(data.times[0] - margin, data.times[-1] + margin),
        xlabel=style.plain(data.time),
        ylabel="abundance",
    )
    ax.set_label("The model's curves over the observations.")


def draw_residuals(
    run: Trajectory, data: Observations, residuals: dict[str, Any], ax: Axes
) -> None:
    """Observed less fitted, against time."""
    ax.axhline(0, color=style.GREY, lw=0.8)
    for name, misses in residuals.items():
        ax.plot(data.times, misses, color=style.colour(run.model, name), lw=0.6, **_DOT)
    ax.set(
        xlabel=style.plain(data.time),
        ylabel="ln(observed / fitted)" if data.log else "observed − fitted",
    )
    ax.set_label("The residuals against time.")
