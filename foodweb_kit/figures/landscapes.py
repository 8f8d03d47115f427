"""A landscape as a network: a disc for each population, with its area in proportion."""

from collections import defaultdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.patches import Circle
from scipy.sparse import coo_array
from scipy.sparse.csgraph import depth_first_order

from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model
from foodweb_kit.solvers.trajectory import Trajectory

from . import style


def draw_network(
    source: Model | Trajectory, ax: Axes, names: list[str], time: float | None = None
) -> None:
    """A model at its start, or a run at some time. Each species is scaled to its own largest."""
    model = source if isinstance(source, Model) else source.model
    places, corridors = model._metadata.places, model._metadata.corridors
    kinds = list(dict.fromkeys(places[name][0] for name in names))
    shown = [name for name in model.species if places[name][0] in kinds]
    if isinstance(source, Model):
        now = peaks = np.array([model.initial.get(name, 0) for name in shown])
    else:
        now, peaks = densities_at(source, shown, time)
    bases = np.array([places[name][0] for name in shown])
    tops = {base: peaks[bases == base].max() or 1 for base in kinds}

    centres = _centres(max(max(place) for _, place in places.values()), corridors)
    radius = 0.32 * min(np.hypot(*(centres[1:] - centres[0]).T), default=2)
    ends = [centres[[first - 1, second - 1]] for first, second in corridors]
    ax.add_collection(
        LineCollection(ends, color=style.PALE, lw=min(30 * radius, 9), zorder=1), False
    )
    patches = [Circle(centre, radius) for centre in centres]
    ax.add_collection(
        PatchCollection(patches, fc="#F5F5F5", ec=style.GREY, lw=0.8, zorder=2), False
    )

    reach = np.sin(np.pi / len(kinds)) / (1 + np.sin(np.pi / len(kinds))) if kinds[1:] else 1
    turns = np.pi / 2 + 2 * np.pi * (np.arange(len(kinds)) + 0.5 * (len(kinds) == 2)) / len(kinds)
    offsets = radius * (1 - reach) * np.column_stack([np.cos(turns), np.sin(turns)])
    discs, movers = [], defaultdict(list)
    for base, place in map(places.__getitem__, shown):
        movers[place].append(base)
    for name, density in zip(shown, now, strict=True):
        base, place = places[name]
        size = 0.95 * radius * reach * np.sqrt(density / tops[base])
        first, last = centres[place[0] - 1], centres[place[-1] - 1]
        if len(place) == 1:
            centre = first + offsets[kinds.index(base)]
        else:  # Travellers stand side by side across the middle of their corridor.
            sideways = (last - first)[::-1] * [1, -1] / np.hypot(*(last - first))
            lane = movers[place].index(base) - (len(movers[place]) - 1) / 2
            centre = (first + last) / 2 + 2 * size * lane * sideways
        discs.append(Circle(centre, size))
    shades = [style.colour(model, name) for name in shown]
    ax.add_collection(PatchCollection(discs, fc=shades, ec="white", lw=0.4, zorder=3), False)

    for k, (x, y) in enumerate(centres if len(centres) <= 12 else []):
        above = y >= centres[:, 1].mean()
        ax.text(
            x,
            y + (1.1 if above else -1.12) * radius,
            str(k + 1),
            ha="center",
            va="bottom" if above else "top",
        )
    margin = radius * np.array([1.1, 1.5])
    low, high = centres.min(axis=0) - margin, centres.max(axis=0) + margin
    shape = np.array(ax.get_position(original=True).size) * ax.figure.bbox.size
    half = shape * ((high - low) / shape).max() / 2
    (left, bottom), (right, top) = (low + high) / 2 - half, (low + high) / 2 + half
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()
    sample = {base: shown[list(bases).index(base)] for base in kinds}
    looks = {base: style.mark(True, 8, style.colour(model, name)) for base, name in sample.items()}
    style.key(ax, [(f"{model.labels.get(sample[x], '')} {x}".strip(), looks[x]) for x in kinds])
    ax.set_label(f"A network of {len(centres)} patches, with a disc for each population.")


def densities_at(run: Trajectory, names: list[str], time: float | None) -> tuple[Array, Array]:
    """Some species' densities at a time, by default the last, and the highest that they reach."""
    now = [run._at(name, run.t[-1] if time is None else time) for name in names]
    return np.array(now), np.array([run[name].max() for name in names])


def _centres(count: int, corridors: tuple[tuple[int, int], ...]) -> Array:
    """A short chain goes in a row, and anything else round a circle, with neighbours together."""
    pairs = np.array(corridors, dtype=int).reshape(-1, 2) - 1
    links = coo_array((np.ones(len(pairs)), pairs.T), shape=(count, count)).tocsr()
    degrees = np.bincount(pairs.ravel(), minlength=count)
    chain = len(pairs) == count - 1 and degrees.max() <= 2 and count <= 5
    order: list[int] = []
    for start in np.argsort(degrees if chain else np.arange(count), kind="stable"):
        if start not in order:
            order += list(depth_first_order(links, start, directed=False)[0])
    rank = np.argsort(order)
    if chain:
        return np.column_stack([rank, np.zeros(count)]).astype(float)
    turns = np.pi / 2 - 2 * np.pi * rank / count
    return np.column_stack([np.cos(turns), np.sin(turns)])
