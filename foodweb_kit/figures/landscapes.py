"""A landscape as a network: a disc for each population, with its area in proportion."""

from collections import defaultdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from scipy.sparse import coo_array
from scipy.sparse.csgraph import depth_first_order

from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model
from foodweb_kit.solvers.trajectory import Trajectory

from . import style
from .axis_limits import show_range
from .colours import colour
from .discs import DENSITY_ID, DISC_ID, Disc, density_text, discs_on
from .key import key
from .live_axes import line
from .symbols import short_symbols, symbol, width_in_letters
from .tags import LETTER_WIDTH, ink_on, tag

# A patch's radius, as a share of the distance between neighbours. At a half they would touch.
# The first leaves a glimpse of the corridor, and the second leaves room for travellers on it.
_PATCH_RADIUS = 0.45
_PATCH_RADIUS_WITH_TRAVELLERS = 0.38

_FULLEST = 0.95  # of the radius that a disc has room for, so that full discs do not touch

# These are choices by eye. More numbers would crowd the ring, and in a longer row the patches
# would be smaller than round a circle.
_MAX_NUMBERED = 12
_LONGEST_ROW = 5

# Densities are printed in type of this share of a full disc's radius, so that about six characters
# fit across it, but within sizes that can be read. If a full disc's radius is under `_LEAST_ROOM`,
# neighbouring numbers would collide and are left out. Sizes are in points, and chosen by eye.
_TYPE_SHARE = 0.5
_TYPE_SIZES = (6, 9)
_LEAST_ROOM = 10

# A disc is drawn at least this many points in radius, so that a rare population is not taken for
# an absent one.
_SPECK = 0.7


def draw_network(
    source: Model | Trajectory, ax: Axes, names: list[str], time: float | None = None
) -> None:
    """A model at its start, or a run at some time. All discs share one scale of area."""
    model = source if isinstance(source, Model) else source.model
    places = model._metadata.places
    kinds = list(dict.fromkeys(places[name][0] for name in names))
    shown = [name for name in model.species if places[name][0] in kinds]
    if isinstance(source, Model):
        now = peaks = np.array([model.initial.get(name, 0) for name in shown])
    else:
        now, peaks = densities_at(source, shown, time)
    densities = dict(zip(shown, now, strict=True))

    count = max(max(place) for _, place in places.values())
    centres = _centres(count, model._metadata.corridors)
    spacing = min(np.hypot(*(centres[1:] - centres[0]).T), default=2)
    has_travellers = any(len(places[name][1]) > 1 for name in shown)
    radius = spacing * (_PATCH_RADIUS_WITH_TRAVELLERS if has_travellers else _PATCH_RADIUS)
    scale = _frame(ax, centres, radius)
    _draw_patches(model, ax, centres, radius)
    if count <= _MAX_NUMBERED:
        _number_patches(ax, centres, radius)

    share, _ = _ring_of_discs(len(kinds))
    fullest = _FULLEST * share * radius * scale  # in points
    unit_radius = fullest / np.sqrt(peaks.max() or 1)
    prefixes = {kind: f"{text} " for kind, text in short_symbols(kinds, whole=0).items()}
    discs_on[ax] = [
        Disc(name, (x, y), unit_radius, colour(model, name), prefixes[places[name][0]])
        for name, (x, y) in _stands(model, shown, kinds, centres, radius).items()
    ]
    type_size = float(np.clip(_TYPE_SHARE * fullest, *_TYPE_SIZES))
    for disc in discs_on[ax]:
        _draw_disc(ax, disc, densities[disc.name], scale)
        if fullest >= _LEAST_ROOM and len(places[disc.name][1]) == 1:
            _print_density(ax, disc, densities[disc.name], type_size)

    entries = []
    for base in kinds:
        sample = next(name for name in shown if places[name][0] == base)
        label = f"{style.plain(model.labels.get(sample, ''))} {symbol(base)}".strip()
        entries.append((label, style.mark(True, 8, colour(model, sample))))
    key(ax, entries)
    ax.set_label(f"A network of {count} patches, with a disc for each population.")


def _draw_patches(model: Model, ax: Axes, centres: Array, radius: float) -> None:
    """The empty patches, over the corridors that join them."""
    gap = np.full(2, np.nan)
    ends = [(centres[a - 1], centres[b - 1], gap) for a, b in model._metadata.corridors]
    x, y = np.reshape(ends, (-1, 2)).T
    line(ax, x, y, color=style.PALE, lw=min(30 * radius, 9), zorder=1)
    circles = Path.make_compound_path(*(Path.circle(centre, radius) for centre in centres))
    ax.add_artist(PathPatch(circles, fc="#F5F5F5", ec=style.GREY, lw=0.8, zorder=2))


def _stands(
    model: Model, names: list[str], kinds: list[str], centres: Array, radius: float
) -> dict[str, Array]:
    """The centre of each population's disc."""
    places = model._metadata.places
    share, directions = _ring_of_discs(len(kinds))
    offsets = radius * (1 - share) * directions
    company = defaultdict(list)
    for name in names:
        base, place = places[name]
        company[place].append(base)
    stands = {}
    for name in names:
        base, place = places[name]
        first = centres[place[0] - 1]
        if len(place) == 1:
            stands[name] = first + offsets[kinds.index(base)]
        else:  # Travellers stand side by side across the middle of their corridor.
            last = centres[place[-1] - 1]
            dx, dy = last - first
            sideways = np.array([dy, -dx]) / np.hypot(dx, dy)
            lane = company[place].index(base) - (len(company[place]) - 1) / 2
            stands[name] = (first + last) / 2 + radius * share * lane * sideways
    return stands


def _draw_disc(ax: Axes, disc: Disc, density: float, scale: float) -> None:
    """`scale` is the number of points to a unit of the axes."""
    points = max(disc.unit_radius * np.sqrt(density), _SPECK) if density > 0 else 0
    circle = Path.circle(disc.centre, points / scale)
    ax.add_artist(PathPatch(circle, fc=disc.colour, lw=0, zorder=3, gid=DISC_ID + disc.name))


def _print_density(ax: Axes, disc: Disc, density: float, size: float) -> None:
    """On the disc if it fits there, and otherwise just beneath."""
    text = disc.prefix + density_text(density)
    radius = disc.unit_radius * np.sqrt(max(density, 0))
    gid = DENSITY_ID + disc.name
    if 2 * radius >= LETTER_WIDTH * size * width_in_letters(text):
        tag(ax, disc.centre, text, size, halo=False, color=ink_on(disc.colour), gid=gid)
    else:
        tag(ax, disc.centre, text, size, shift=(0, -radius - 0.7 * size), gid=gid)


def _ring_of_discs(count: int) -> tuple[float, Array]:
    """The radius of equal discs that just fit round a unit circle, and the direction of each.

    Their centres are 1 − r from the middle, so neighbours touch when r = (1 − r) sin(π/count).
    """
    sine = np.sin(np.pi / count)
    radius = sine / (1 + sine) if count > 1 else 1
    angles = np.pi / 2 + np.pi * (1 - 2 * np.arange(count)) / count  # clockwise from the top left
    return radius, np.column_stack([np.cos(angles), np.sin(angles)])


def _number_patches(ax: Axes, centres: Array, radius: float) -> None:
    middle = centres[:, 1].mean()
    for number, (x, y) in enumerate(centres, start=1):
        side = 1 if y >= middle else -1
        tag(ax, (x, y + side * radius), str(number), 10, shift=(0, 8 * side), halo=False)


def _frame(ax: Axes, centres: Array, radius: float) -> float:
    """Set limits that hold the patches and their numbers. Returns the points to a unit."""
    margin = radius * np.array([1.04, 1.36])
    low = centres.min(axis=0) - margin
    high = centres.max(axis=0) + margin
    pixels = np.array(ax.get_position(original=True).size) * ax.figure.bbox.size
    half = pixels * ((high - low) / pixels).max() / 2
    middle = (low + high) / 2
    left, bottom = middle - half
    right, top = middle + half
    show_range(ax, "x", (left, right))
    show_range(ax, "y", (bottom, top))
    ax.set_aspect("equal")
    ax.set_axis_off()
    return float(pixels[0] / ax.figure.dpi * style.POINTS_PER_INCH / (right - left))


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
