"""A food web by trophic level, with arrows the way that food flows."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from foodweb_kit.equations.model import Model
from foodweb_kit.models.food_web import trophic_levels
from foodweb_kit.solvers.trajectory import Trajectory

from . import style
from .colours import colour
from .discs import DENSITY_ID, DISC_ID, Disc, density_text, discs_on
from .landscapes import densities_at
from .symbols import symbol
from .tags import tag

# A web of more species is drawn with smaller discs and type. A choice: their names would collide.
_CROWDED = 12

# In a run, the highest density reached gets a disc this many times the usual width.
_PEAK_WIDTH = 2

# A disc narrower than `_VANISHED` points could not be seen, so it is drawn open: the species has
# all but gone. No disc is drawn narrower than `_SMALLEST_DISC`, at which open and filled differ.
_VANISHED = 1
_SMALLEST_DISC = 4

# Levels come from solving linear equations, so a whole number may fall short by rounding error.
_LEVEL_ROUNDING = 1e-6

Links = Sequence[tuple[str, str]]  # each an eater and its food


def draw_web(source: Model | Trajectory, ax: Axes, time: float | None = None) -> None:
    """A model's web, or a run's with each disc's area in proportion to its density."""
    model = source if isinstance(source, Model) else source.model
    links = model._metadata.links
    levels = trophic_levels(links)
    across = _positions_across(levels, links)
    crowded = len(levels) > _CROWDED
    usual = 11.0 if crowded else 20.0  # the width of a disc, in points
    widths = dict.fromkeys(levels, usual)
    densities = {}
    if isinstance(source, Trajectory):
        now, peaks = densities_at(source, list(levels), time)
        densities = dict(zip(levels, np.maximum(now, 0), strict=True))
        unit_radius = _PEAK_WIDTH * usual / 2 / np.sqrt(peaks.max() or 1)
        widths = {name: 2 * unit_radius * np.sqrt(x) for name, x in densities.items()}
        discs_on[ax] = [
            Disc(name, (across[name], level), unit_radius, colour(model, name))
            for name, level in levels.items()
        ]

    gap = 8 if crowded else 15  # points from the centre of a disc to its arrows
    clear = {name: max(gap, width / 2 + 3) for name, width in widths.items()}
    for eater, food in links:
        if eater != food:
            ends = (across[food], levels[food]), (across[eater], levels[eater])
            _draw_link(ax, *ends, gap, (clear[food], clear[eater]))
    size = 7 if crowded else 10
    for name, level in levels.items():
        width = widths[name]
        look = style.mark(width > _VANISHED, max(width, _SMALLEST_DISC), colour(model, name))
        if width > _VANISHED:
            look["mew"] = 0  # An edge would add to the area.
        place = (across[name], level)
        ax.add_artist(Line2D([place[0]], [level], label=name, gid=DISC_ID + name, **look))
        # A basal species' name goes below its disc, and any other's to the right.
        right, up = (0, -clear[name] - size / 2) if level == 1 else (clear[name], 0)
        side = "center" if level == 1 else "left"
        tag(ax, place, _name(name, links), size, (right, up), ha=side, zorder=7)
        if densities:
            text = density_text(densities[name])
            shift = (clear[name], 0 if level == 1 else -1.1 * size)
            tag(ax, place, text, size - 1, shift, ha="left", zorder=7, gid=DENSITY_ID + name)
    _frame(ax, max(levels.values()), links)


def _name(name: str, links: Links) -> str:
    """A species' name, with a loop if it eats its own kind. `sea_otter` is two words."""
    text = name.replace("_", " ") if re.fullmatch(r"\D{2,}_\D{2,}", name) else symbol(name)
    return text + " ↺" if (name, name) in links else text


def _positions_across(levels: Mapping[str, float], links: Links) -> dict[str, float]:
    """Where each species stands, from 0 to 1. Above its foods, it needs the shortest arrows."""
    across: dict[str, float] = {}

    def middle_of_foods(name: str) -> float:
        # A food that has no place yet counts as standing in the middle.
        foods = [across.get(food, 0.5) for eater, food in links if eater == name]
        return float(np.mean(foods)) if foods else 0.0

    for tier in sorted({round(level) for level in levels.values()}):
        names = [name for name, level in levels.items() if round(level) == tier]
        for k, name in enumerate(sorted(names, key=middle_of_foods)):
            across[name] = (k + 0.5) / len(names)
    return across


def _draw_link(
    ax: Axes,
    food: tuple[float, float],
    eater: tuple[float, float],
    gap: int,
    clear: tuple[float, float],
) -> None:
    """An arrow. Unless it climbs exactly one tier, it bends to miss the discs in between."""
    tiers_climbed = round(eater[1]) - round(food[1])
    bend = 0 if tiers_climbed == 1 else 0.3
    arrow = FancyArrowPatch(
        food,
        eater,
        arrowstyle="->",
        fill=False,
        connectionstyle=f"arc3,rad={bend}",
        color=style.GREY,
        shrinkA=clear[0],
        shrinkB=clear[1],
        mutation_scale=gap * 0.8,
        lw=gap / 14,
    )
    ax.add_artist(arrow)


def _frame(ax: Axes, top: float, links: Links) -> None:
    ax.set(
        xlim=(0, 1.05), ylim=(1 - 0.2 * top, top + 0.13 * top), xticks=[], ylabel="trophic level"
    )
    ax.set_yticks(range(1, int(top + _LEVEL_ROUNDING) + 1))
    ax.spines["bottom"].set_visible(False)
    sentences = [f"{eater} eats {food}" for eater, food in links[: style.MAX_DESCRIBED]]
    if len(links) > style.MAX_DESCRIBED:
        sentences.append("and more")
    ax.set_label(f"A food web: {'; '.join(sentences)}.")
