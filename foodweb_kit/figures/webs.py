"""A food web by trophic level, with arrows the way that food flows."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from foodweb_kit.equations.model import Model
from foodweb_kit.models.food_web import trophic_levels
from foodweb_kit.solvers.trajectory import Trajectory

from . import style
from .landscapes import densities_at


def draw_web(source: Model | Trajectory, ax: Axes, time: float | None = None) -> None:
    """A model's web, or a run's with each disc's area in proportion to its density."""
    model = source if isinstance(source, Model) else source.model
    links, levels = model._metadata.links, trophic_levels(model._metadata.links)
    across: dict[str, float] = {}
    for tier in sorted({round(level) for level in levels.values()}):
        names = [name for name, level in levels.items() if round(level) == tier]
        # Standing above its foods, a species needs the shortest arrows.
        names.sort(
            key=lambda x: np.mean(
                [across.get(food, 0.5) for eater, food in links if eater == x] or 0
            )
        )
        across |= {name: (k + 0.5) / len(names) for k, name in enumerate(names)}
    crowded = len(levels) > 12
    sizes = np.full(len(levels), 11.0 if crowded else 20.0)
    if isinstance(source, Trajectory):
        now, peaks = densities_at(source, list(levels), time)
        sizes *= 1.5 * np.sqrt(now / (peaks.max() or 1))

    gap = 8 if crowded else 15
    for eater, food in (link for link in links if link[0] != link[1]):
        bend = 0.3 if round(levels[eater]) - round(levels[food]) != 1 else 0
        ends = [(across[name], levels[name]) for name in (food, eater)]
        look: Any = {
            "arrowstyle": "-|>",
            "connectionstyle": f"arc3,rad={bend}",
            "color": style.GREY,
        }
        ax.add_artist(
            FancyArrowPatch(
                *ends, shrinkA=gap, shrinkB=gap, mutation_scale=gap * 0.8, lw=gap / 14, **look
            )
        )
    for (name, level), size in zip(levels.items(), sizes, strict=True):
        shade = style.colour(model, name)
        style.line(
            ax, [across[name]], [level], label=name, **style.mark(size > 1, max(size, 4), shade)
        )
        text = name.replace("_", " ") + " ↺" * ((name, name) in links)
        offset = (0, -max(gap, size / 2) - 9) if level == 1 else (max(gap, size / 2 + 4), 0)
        ax.annotate(
            text, (across[name], level), offset, textcoords="offset points", va="center",
            ha="center" if level == 1 else "left", fontsize=7 if crowded else 10, zorder=7,
        )  # fmt: skip
    top = max(levels.values())
    ax.set(
        xlim=(0, 1.05), ylim=(1 - 0.14 * top, top + 0.1 * top), xticks=[], ylabel="trophic level"
    )
    ax.set_yticks(range(1, int(top + 1e-6) + 1))
    ax.spines["bottom"].set_visible(False)
    sentences = "; ".join(f"{eater} eats {food}" for eater, food in links[:12])
    ax.set_label(f"A food web: {sentences}{'; and more' * (len(links) > 12)}.")
