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
from .colours import colour
from .key import key

# A patch's radius, as a share of the distance between neighbours. At a half they would touch;
# this leaves about a third of the distance for the corridor.
_PATCH_RADIUS = 0.32

_FULLEST = 0.95  # of the radius that a disc has room for, so that full discs do not touch

# These are choices by eye. More numbers would crowd the ring, and in a longer row the patches
# would be smaller than round a circle.
_MAX_NUMBERED = 12
_LONGEST_ROW = 5


def draw_network(
    source: Model | Trajectory, ax: Axes, names: list[str], time: float | None = None
) -> None:
    """A model at its start, or a run at some time. Each species is scaled to its own largest."""
    model = source if isinstance(source, Model) else source.model
    places = model._metadata.places
    kinds = list(dict.fromkeys(places[name][0] for name in names))
    shown = [name for name in model.species if places[name][0] in kinds]
    if isinstance(source, Model):
        now = peaks = np.array([model.initial.get(name, 0) for name in shown])
    else:
        now, peaks = densities_at(source, shown, time)
    bases = np.array([places[name][0] for name in shown])
    tops = {base: peaks[bases == base].max() or 1 for base in kinds}
    fullness = {name: x / tops[base] for name, base, x in zip(shown, bases, now, strict=True)}

    count = max(max(place) for _, place in places.values())
    centres = _centres(count, model._metadata.corridors)
    spacing = min(np.hypot(*(centres[1:] - centres[0]).T), default=2)
    radius = _PATCH_RADIUS * spacing
    _draw_patches(model, ax, centres, radius)
    _draw_populations(model, ax, centres, radius, kinds, fullness)
    if count <= _MAX_NUMBERED:
        _number_patches(ax, centres, radius)
    _frame(ax, centres, radius)

    entries = []
    for base in kinds:
        sample = next(name for name in shown if places[name][0] == base)
        label = f"{model.labels.get(sample, '')} {base}".strip()
        entries.append((label, style.mark(True, 8, colour(model, sample))))
    key(ax, entries)
    ax.set_label(f"A network of {count} patches, with a disc for each population.")


def _draw_patches(model: Model, ax: Axes, centres: Array, radius: float) -> None:
    """The empty patches, over the corridors that join them."""
    ends = [centres[[first - 1, second - 1]] for first, second in model._metadata.corridors]
    corridors = LineCollection(ends, color=style.PALE, lw=min(30 * radius, 9), zorder=1)
    ax.add_collection(corridors, autolim=False)
    circles = [Circle(centre, radius) for centre in centres]
    patches = PatchCollection(circles, fc="#F5F5F5", ec=style.GREY, lw=0.8, zorder=2)
    ax.add_collection(patches, autolim=False)


def _draw_populations(
    model: Model,
    ax: Axes,
    centres: Array,
    radius: float,
    kinds: list[str],
    fullness: dict[str, float],
) -> None:
    """A disc for each name in `fullness`, with that share of the largest area."""
    places = model._metadata.places
    share, directions = _ring_of_discs(len(kinds))
    offsets = radius * (1 - share) * directions
    company = defaultdict(list)
    for name in fullness:
        base, place = places[name]
        company[place].append(base)
    discs = []
    for name, filled in fullness.items():
        base, place = places[name]
        size = _FULLEST * radius * share * np.sqrt(filled)
        first = centres[place[0] - 1]
        if len(place) == 1:
            centre = first + offsets[kinds.index(base)]
        else:  # Travellers stand side by side across the middle of their corridor.
            last = centres[place[-1] - 1]
            dx, dy = last - first
            sideways = np.array([dy, -dx]) / np.hypot(dx, dy)
            lane = company[place].index(base) - (len(company[place]) - 1) / 2
            centre = (first + last) / 2 + 2 * size * lane * sideways
        discs.append(Circle(centre, size))
    shades = [colour(model, name) for name in fullness]
    populations = PatchCollection(discs, fc=shades, ec="white", lw=0.4, zorder=3)
    ax.add_collection(populations, autolim=False)


def _ring_of_discs(count: int) -> tuple[float, Array]:
    """The radius of equal discs that just fit round a unit circle, and the direction of each.

    Their centres are 1 − r from the middle, so neighbours touch when r = (1 − r) sin(π/count).
    """
    sine = np.sin(np.pi / count)
    radius = sine / (1 + sine) if count > 1 else 1
    first = 0.5 if count == 2 else 0  # A pair stands side by side; otherwise one is at the top.
    angles = np.pi / 2 + 2 * np.pi * (np.arange(count) + first) / count
    return radius, np.column_stack([np.cos(angles), np.sin(angles)])


def _number_patches(ax: Axes, centres: Array, radius: float) -> None:
    middle = centres[:, 1].mean()
    for number, (x, y) in enumerate(centres, start=1):
        if y >= middle:
            ax.text(x, y + 1.1 * radius, str(number), ha="center", va="bottom")
        else:
            ax.text(x, y - 1.12 * radius, str(number), ha="center", va="top")


def _frame(ax: Axes, centres: Array, radius: float) -> None:
    """Limits that hold the patches and their numbers, and have the same shape as the axes."""
    margin = radius * np.array([1.1, 1.5])
    low = centres.min(axis=0) - margin
    high = centres.max(axis=0) + margin
    pixels = np.array(ax.get_position(original=True).size) * ax.figure.bbox.size
    half = pixels * ((high - low) / pixels).max() / 2
    middle = (low + high) / 2
    left, bottom = middle - half
    right, top = middle + half
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()


def densities_at(run: Trajectory, names: list[str], time: float | None) -> tuple[Array, Array]:
    """Some species' densities at a time, by default the last, and the highest that they reach."""
    now = [run._at(name, run.t[-1] if time is None else time) for name in names]
    return np.array(now), np.array([run[name].max() for name in names])


def _centres(count: int, corridors: tuple[tuple[int, int], ...]) -> Array:
    """A short chain goes in a row, and anything else round a circle, with neighbours together."""
    pairs = np.array(corridors, dtype=int).reshape(-1, 2) - 1
    links = coo_array((np.ones(len(pairs)), pairs.T), shape=(count, count)).tocsr()
    degrees = np.bincount(pairs.ravel(), minlength=count)
    chain = len(pairs) == count - 1 and degrees.max() <= 2 and count <= _LONGEST_ROW
    order: list[int] = []
    # A chain is walked from one of its ends, which have the fewest corridors.
    starts = np.argsort(degrees, kind="stable") if chain else np.arange(count)
    for start in starts:
        if start not in order:
            order += list(depth_first_order(links, start, directed=False)[0])
    rank = np.argsort(order)
    if chain:
        return np.column_stack([rank, np.zeros(count)]).astype(float)
    turns = np.pi / 2 - 2 * np.pi * rank / count
    return np.column_stack([np.cos(turns), np.sin(turns)])
