"""Densities against time."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, Locator, MaxNLocator, NullLocator

from foodweb_kit.arguments import listed, shorten, unknown
from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model
from foodweb_kit.equations.switches import ON, POSITIONS, SLIDING
from foodweb_kit.errors import ModelError
from foodweb_kit.solvers.trajectory import Trajectory

from . import style

_PATCHES = ("-", "--", ":")
_SHADES = {ON: "#00000010", SLIDING: "#F4AF0059"}  # The axes show through them.
_STRIPS = {ON: "#00000038", SLIDING: "#F4AF00B0"}
_MAX_BANDS = 4
_MAX_LINES = 40
_DEEPEST = -200  # A logarithmic axis cannot go much lower than this power of ten.


def chosen_species(model: Model, species: str | Sequence[str] | None) -> list[str]:
    """The species that a figure should show: all by default.

    In a landscape a name from the lone patch stands for that species in every patch, and the
    corridors' stocks are shown only if they are named.
    """
    homes = {x: base for x, (base, place) in model._metadata.places.items() if len(place) == 1}
    if species is None:
        return [name for name in model.species if name in homes or not homes]
    asked = [species] if isinstance(species, str) else list(species)
    names = [x for name in asked for x in [x for x in homes if homes[x] == name] or [name]]
    for name in names:
        if name not in model.species:
            raise unknown(name, "a species", model.species)
    if not names:
        raise ModelError("`species` is empty. Name at least one, or leave it out for all.")
    return names


def draw_series(
    run: Trajectory,
    ax: Axes,
    log: bool = False,
    species: str | Sequence[str] | None = None,
    until: float | None = None,
) -> None:
    """One curve for each species, on a linear or a logarithmic scale."""
    model, names = run.model, chosen_species(run.model, species)
    places = model._metadata.places
    curves = [run.log10(name) if log else run[name] for name in names]
    label = "density" if len(names) > 1 else style.plain(style.title(model, names[0]))
    if log:
        # The climb of a species that starts at 0 would stretch the axis without limit.
        early = np.abs(run.t) < 0.01 * abs(run.t[-1])
        curves = [np.where(early & (x[0] == -np.inf), np.nan, x) for x in curves]
        curves, label = _logarithmic(ax, curves, label)
    elif ax in style.held_limits:
        ends = style.limits(ax, "y", 0, visible_top(run, names, until))
        style.show_range(ax, "y", style.padded(*ends))

    entries = []
    for k, (name, curve) in enumerate(zip(names, curves, strict=True)):
        look: dict[str, Any] = {"color": style.colour(model, name), "lw": 1.8}
        if places:
            look |= (
                {"ls": _PATCHES[(places[name][1][0] - 1) % 3], "lw": 1.5}
                if len(names) <= 9
                else {"lw": 0.6}
            )
        elif len(names) <= 9 and any(_alike(curve, other) for other in curves[:k]):
            look["ls"] = (0, (2.5, 2.5))  # so that the curve beneath can be seen
        title = style.title(model, name)
        style.line(ax, run.t, curve, label=style.plain(title), **look)
        entries.append(((name if len(names) <= 9 else places[name][0]) if places else title, look))
    entries = list(dict(entries).items()) + _shade_switches(run, ax, names)
    for name, time in run.extinctions.items():
        if name in names:
            ax.axvline(time, color=style.colour(model, name), lw=1, ls=":")
            entries.append((f"{name} reaches 0", {"color": style.colour(model, name), "ls": ":"}))

    if ax in style.held_limits:
        style.show_range(ax, "x", sorted([0, until or run.t[-1]]))
    else:
        if not log:
            ax.update_datalim([(run.t[0], 0)])
        ax.margins(x=0, y=0.04)
    style.key(ax, entries if len(entries) > 1 else [])
    ax.set(xlabel="time", ylabel=label)
    ax.set_label(f"Time series of {listed(style.title(model, name) for name in names[:12])}.")


def _alike(curve: Array, other: Array) -> bool:
    return bool((np.abs(curve - other) <= 0.01 * np.abs(curve)).mean() > 0.8)


def draw_against(
    run: Trajectory, ax: Axes, log: bool, species: str | Sequence[str] | None, against: str
) -> None:
    """Some species against another: the path of the run, with time left out."""
    model, across = run.model, run[against]
    names = [name for name in chosen_species(model, species) if name != against] or [against]
    looks: dict[str, Any] = {name: {"color": style.colour(model, name), "lw": 1} for name in names}
    for name, look in looks.items():
        ax.plot(across, run[name], **look)
    style.key(ax, [(style.title(model, x), looks[x]) for x in names] if names[1:] else [])
    up = "density" if names[1:] else style.title(model, names[0])
    ax.set(xlabel=style.plain(style.title(model, against)), ylabel=style.plain(up))
    if log:
        ax.set(xscale="log", yscale="log")
    ax.set_label(f"The path of {listed(names[:12])} against {against}.")


def _shade_switches(run: Trajectory, ax: Axes, names: Sequence[str]) -> list[Any]:
    """A line at each switch in time, and shading while another is on: in strips, for several."""
    timed = [switch for switch in run.switches if not switch.condition]
    for switch in timed if len(timed) <= _MAX_LINES else []:
        ax.axvline(switch.time, color=style.PALE, lw=0.8, zorder=1)
    system, entries = run.model._system, {}
    shown = range(len(run._spells))
    if len(shown) > 1:
        rates = (system.rates[system.species.index(name)] for name in names)
        shown = sorted({k for rate in rates for k in system.switches.within(rate)})  # type: ignore[assignment]
    for row, k in enumerate(shown if len(shown) <= _MAX_BANDS else []):
        since, positions = run._spells[k]
        until, heights = np.append(since[1:], run.t[-1]), np.array([1.0, 0.0])
        if len(shown) > 1:  # Stacked bands of full depth would look like levels of density.
            heights = 1 - 0.028 * np.array([row, row + 0.75])
        for position, shade in (_STRIPS if len(shown) > 1 else _SHADES).items():
            spans = np.column_stack([since, since, until, until, since])[positions == position]
            if not len(spans):
                continue
            corners = np.stack(np.broadcast_arrays(spans, heights[[0, 1, 1, 0, 0]]), axis=-1)
            band = PathPatch(
                Path.make_compound_path_from_polys(corners), lw=0, color=shade, zorder=0
            )
            band.set(transform=ax.get_xaxis_transform(), label=POSITIONS[position])
            ax.add_artist(band)
            entries[position] = (
                _condition(run.model, shown) if position == ON else "sliding",
                {"color": shade, "lw": 7, "solid_capstyle": "butt"},
            )
    return list(entries.values())


def _condition(model: Model, switches: Iterable[int]) -> str:
    """The key's words for some switches. Copies of one in several patches count as one."""
    texts = [model._system.switches[k].text for k in switches]
    if model._metadata.places and len(texts) > 1:
        texts = list(dict.fromkeys(re.sub(r"_\d+\b", "", text) for text in texts))
    return shorten(texts[0].replace("<=", "≤").replace(">=", "≥") + ", ..." * (len(texts) > 1), 24)


def visible_top(run: Trajectory, names: Sequence[str], until: float | None) -> float:
    """The highest density worth showing. The last moments of a blow-up would dwarf the rest."""
    cut_short = until is not None and run.t[-1] != until
    early = np.abs(run.t) <= abs(run.t[-1]) * (0.98 if cut_short else 1)
    return style.highest(*(run[name][early] for name in names))


def _logarithmic(ax: Axes, logs: list[Array], label: str) -> tuple[list[Array], str]:
    """Set up the axis for these base-10 logarithms; returns the curves and label to use."""
    logs = [np.where(np.isfinite(curve), curve, np.nan) for curve in logs]
    known = np.concatenate(logs)
    known = known[~np.isnan(known)] if not np.isnan(known).all() else np.zeros(1)
    low, high = known.min(), max(known.max(), known.min() + 1)
    held = ax in style.held_limits
    if held and "y" not in style.fixed_limits[ax]:
        ceiling = np.ceil(high)  # A deep trough must not push the top up by many decades too.
        low, high = style.limits(ax, "y", low - 1e-9, high)
        high = min(high, ceiling + 0.04 * (ceiling - low))
    elif held:
        low, high = np.log10(style.fixed_limits[ax]["y"])
    if low < _DEEPEST or high > -_DEEPEST:
        if ax.get_yscale() != "linear":
            ax.set_yscale("linear")
        if held:
            ax.set_ylim(low, high)
        return logs, f"log10 of {label}"
    if ax.get_yscale() != "log":
        ax.set_yscale("log")
        ax.yaxis.set(major_locator=_Decades(), minor_locator=NullLocator())
        ax.yaxis.set_major_formatter(FuncFormatter(_power_of_ten))
    if held:
        ax.set_ylim(10**low, 10**high)
    return [10**curve for curve in logs], f"{label} (log scale)"


class _Decades(Locator):
    """Ticks at round powers of ten, or at 1, 2 and 5 times them over a short range."""

    def __call__(self) -> Any:
        assert self.axis is not None
        low, high = np.log10(self.axis.get_view_interval())
        if high - low < 2.2 and low > -3 and high < 4:
            return np.outer(10.0 ** np.arange(-3, 5), [1, 2, 5]).ravel()
        powers = MaxNLocator(6, steps=[1, 2, 5, 10], integer=True).tick_values(low, high)
        return np.power(10.0, powers)


def _power_of_ten(value: float, _: object) -> str:
    if 1e-3 <= value <= 1e4:
        return f"{value:g}"
    return "10" + f"{np.log10(value):.0f}".translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
