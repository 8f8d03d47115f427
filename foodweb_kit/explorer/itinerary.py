"""The settings at which an explorer is recorded.

Two sliders are recorded on a grid. More are recorded one at a time, along lines through the
opening settings. Each preset has such lines too, and a panel in space has a few angles.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from .settings import Settings

Stops = dict[str, list[float]]  # for each slider

SPIN = 30  # Degrees between recorded angles. A choice: each needs its own ticks and labels.
_FULL_TURN = 360

# A slider keeps at least this many stops, whatever the budget. A choice: fewer show no trend.
_FEWEST_STOPS = 5
# One that has a diagram or map computed again gets round stops only up to this many. A choice:
# each such stop takes as long as tens or hundreds of other frames.
_MOST_COSTLY_STOPS = 8
# The first slider is given up to this many times the stops of another. A choice: it is usually the
# one along which a threshold is sought.
_FAVOUR = 3


@dataclass(frozen=True)
class Itinerary:
    """Where the frames of a recording lie.

    Attributes:
        opening: The settings that it opens at.
        presets: The settings of each preset.
        stops: The values that each slider can take.
        costly: The sliders whose every stop needs a new diagram or map.
        in_space: The indices of the panels that can be turned.
    """

    opening: Settings
    presets: dict[str, Settings]
    stops: Stops
    costly: frozenset[str]
    in_space: tuple[int, ...]

    @property
    def on_grid(self) -> bool:
        """Whether every pair of stops of two sliders is recorded."""
        return len(self.stops) == 2 and len(self.costly) < 2

    @property
    def other_presets(self) -> list[Settings]:
        """The presets that the sliders cannot reach from the opening settings."""
        return [each for each in dict.fromkeys(self.presets.values()) if not self._reaches(each)]

    def rest(self, settings: Settings) -> Settings:
        """All that the sliders cannot change: these settings, with the sliders put back."""
        start = self.opening.values()
        unturned = replace(settings, turns=self.opening.turns)
        return unturned.at({name: start[name] for name in self.stops})

    def count(self) -> int:
        """About how many frames there are, without listing them."""
        lengths = [len(values) for values in self.stops.values()]
        main = math.prod(lengths) if self.on_grid else sum(lengths)
        cheap = sum(len(self.stops[name]) for name in self._cheap())
        angles = len(self.in_space) * (_FULL_TURN // SPIN - 1)
        return max(main, 1) + len(self.other_presets) * (1 + cheap) + angles

    def settings(self) -> list[Settings]:
        """All of them, with those that a reader is likely to want soonest first."""
        found = [self.opening, *self._lines(self.opening, list(self.stops))]
        found += self.presets.values()
        found += [settings for _, _, settings in self.angles()]
        if self.on_grid:
            found += self._grid()
        for preset in self.other_presets:
            found += self._lines(preset, self._cheap())
        return list(dict.fromkeys(found))

    def angles(self) -> Iterator[tuple[int, int, Settings]]:
        """Each panel in space, each spin from its opening angle, and the settings for that."""
        for panel in self.in_space:
            tilt, start = self.opening.turns[panel]
            for spin in range(SPIN, _FULL_TURN, SPIN):
                turns = list(self.opening.turns)
                turns[panel] = tilt, (start + spin) % _FULL_TURN
                yield panel, spin, replace(self.opening, turns=tuple(turns))

    def _cheap(self) -> list[str]:
        return [name for name in self.stops if name not in self.costly]

    def _reaches(self, settings: Settings) -> bool:
        values = settings.values()
        start = self.opening.values()
        moved = [name for name in self.stops if values[name] != start[name]]
        on_stops = all(values[name] in self.stops[name] for name in moved)
        together = self.on_grid or len(moved) <= 1
        return on_stops and together and self.rest(settings) == self.opening

    def _lines(self, through: Settings, names: list[str]) -> list[Settings]:
        """The stops of each of these sliders in turn, working outwards."""
        start = through.values()
        moves = []
        for name in names:
            nearest_first = sorted((abs(x - start[name]), x) for x in self.stops[name])
            moves += [(rank, name, value) for rank, (_, value) in enumerate(nearest_first)]
        return [through.at({name: value}) for _, name, value in sorted(moves)]

    def _grid(self) -> list[Settings]:
        """Row by row, each row along the slider with more stops."""
        names = sorted(self.stops, key=lambda name: len(self.stops[name]))
        pairs = itertools.product(*(self.stops[name] for name in names))
        return [self.opening.at(dict(zip(names, pair, strict=True))) for pair in pairs]


def finest(
    outline: Itinerary, choices: dict[str, list[list[float]]], fits: Callable[[Itinerary], bool]
) -> Itinerary:
    """The outline with as many stops as fit, from each slider's ever longer lists of them.

    The slider with the fewest stops for its share is the next to be given more.
    """
    # The last list is kept even if it is short: the slider may have no more stops to give.
    finer = {
        name: [stops for stops in lists if len(stops) >= _FEWEST_STOPS] or lists[-1:]
        for name, lists in choices.items()
    }
    best = replace(outline, stops={name: lists.pop(0) for name, lists in finer.items()})
    shares = {name: _FAVOUR if k == 0 else 1 for k, name in enumerate(choices)}
    while any(finer.values()):
        growing = [name for name, lists in finer.items() if lists]
        name = min(growing, key=lambda name: len(best.stops[name]) / shares[name])
        stops = finer[name].pop(0)
        trial = replace(best, stops=best.stops | {name: stops})
        too_slow = name in outline.costly and len(stops) > _MOST_COSTLY_STOPS
        if not too_slow and fits(trial):
            best = trial
    return best
