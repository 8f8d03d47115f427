"""A food web by trophic level, with arrows the way that food flows."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from foodweb_kit.equations.model import Model
from foodweb_kit.models.food_web import trophic_levels
from foodweb_kit.solvers.trajectory import Trajectory

from . import style
from .colours import colour
from .landscapes import densities_at
from .live_axes import line

# A web of more species is drawn with smaller discs and type. A choice: their names would collide.
_CROWDED = 12

# In a run, the highest density reached gets a disc this many times the usual width.
_PEAK_WIDTH = 1.5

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
    sizes = np.full(len(levels), 11.0 if crowded else 20.0)
    if isinstance(source, Trajectory):
        now, peaks = densities_at(source, list(levels), time)
        sizes *= _PEAK_WIDTH * np.sqrt(now / (peaks.max() or 1))

    gap = 8 if crowded else 15  # points from the centre of a disc to its arrows
    for eater, food in links:
        if eater != food:
            _draw_link(ax, (across[food], levels[food]), (across[eater], levels[eater]), gap)
    for (name, level), size in zip(levels.items(), sizes, strict=True):
        look = style.mark(size > _VANISHED, max(size, _SMALLEST_DISC), colour(model, name))
        line(ax, [across[name]], [level], label=name, **look)
        text = name.replace("_", " ")
        if (name, name) in links:
            text += " ↺"
        basal = level == 1  # Its name goes below the disc, and any other's to the right.
        offset = (0, -max(gap, size / 2) - 9) if basal else (max(gap, size / 2 + 4), 0)
        ax.annotate(
            text,
            (across[name], level),
            offset,
            textcoords="offset points",
            va="center",
            ha="center" if basal else "left",
            fontsize=7 if crowded else 10,
            zorder=7,
        )
    _frame(ax, max(levels.values()), links)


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


def _draw_link(ax: Axes, food: tuple[float, float], eater: tuple[float, float], gap: int) -> None:
    """An arrow. Unless it climbs exactly one tier, it bends to miss the discs in between."""
    tiers_climbed = round(eater[1]) - round(food[1])
    bend = 0 if tiers_climbed == 1 else 0.3
    arrow = FancyArrowPatch(
        food,
        eater,
        arrowstyle="-|>",
        connectionstyle=f"arc3,rad={bend}",
        color=style.GREY,
        shrinkA=gap,
        shrinkB=gap,
        mutation_scale=gap * 0.8,
        lw=gap / 14,
    )
    ax.add_artist(arrow)


def _frame(ax: Axes, top: float, links: Links) -> None:
    ax.set(
        xlim=(0, 1.05), ylim=(1 - 0.14 * top, top + 0.1 * top), xticks=[], ylabel="trophic level"
    )
    ax.set_yticks(range(1, int(top + _LEVEL_ROUNDING) + 1))
    ax.spines["bottom"].set_visible(False)
    sentences = [f"{eater} eats {food}" for eater, food in links[: style.MAX_DESCRIBED]]
    if len(links) > style.MAX_DESCRIBED:
        sentences.append("and more")
    ax.set_label(f"A food web: {'; '.join(sentences)}.")
