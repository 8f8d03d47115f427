"""Draw an explorer's frames ahead of time, at as many stops as a budget allows.

The budget is of bytes and of frames, never of seconds, so every computer records the same stops.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from foodweb_kit.errors import ModelError
from foodweb_kit.workers import progress

from .background import Slow
from .chunks import Chunk, chunk, chunked
from .frames import Frame
from .itinerary import Itinerary, finest
from .panels import View
from .plain_values import is_whole
from .recorded_stops import choices
from .settings import Settings
from .slow_views import Overview

if TYPE_CHECKING:
    from .widget import Explorer


@dataclass(frozen=True)
class Budget:
    """What the frames and the still of one recording may take.

    Attributes:
        frames: The number aimed at, for two of the kit's own flat panels.
        size: The bytes aimed at.
        limit: The bytes beyond which it is refused.
    """

    frames: int
    size: int
    limit: int

    def less(self, spent: int) -> "Budget":
        """What is left once so many bytes have gone."""
        return Budget(self.frames, self.size - spent, self.limit - spent)


# For one slider, and for several. These are choices. The book's keep some seventy explorers within
# 50 MB. A file's let it go by email; with one slider, it is under 2 MB with its script.
BOOK = (Budget(170, 600_000, 20_000_000), Budget(620, 2_500_000, 20_000_000))
FILE = (Budget(300, 1_400_000, 1_900_000), Budget(1000, 5_000_000, 20_000_000))

# More frames, or more new diagrams and maps, are refused. Choices: either takes some minutes.
_MOST_FRAMES = 3000
_MOST_DIAGRAMS = 60

# The work of drawing a panel, where one of the kit's flat ones counts 1. These are rough guesses.
# A student's function has its ticks and labels made afresh for every frame.
_WORK_IN_SPACE = 2
_WORK_IF_FOREIGN = 4

# The size of a frame is judged from this many, spread over the recording. A choice: few enough
# for a refusal to come quickly.
_SAMPLES = 6
# A recording that turns out this many times its budget is planned again. A margin for the samples.
_OVERRUN = 1.3

_SMALLER = "Give a smaller `stops=`, or use fewer sliders, presets or views"


class Recorder:
    """Draws on an easel of its own, which leaves the explorer as it was."""

    def __init__(self, explorer: "Explorer") -> None:
        self._explorer = explorer
        self._views = explorer._easel.plan.views
        self._frames: dict[Settings, Frame] = {}
        self.easel = explorer._easel.twin()

    def frame(self, settings: Settings) -> Frame:
        """The frame at these settings, drawn only once."""
        if settings not in self._frames:
            self._frames[settings] = self.easel.draw(settings)
        return self._frames[settings]

    def record(
        self, quoted: Sequence[float], most: int | None, budgets: tuple[Budget, Budget]
    ) -> tuple[Itinerary, list[Chunk]]:
        """Choose the stops and draw their frames. `most` stops to a slider overrules the budget."""
        outline = self._outline()
        budget = budgets[0] if len(outline.stops) <= 1 else budgets[1]
        lists = {name: self._choices(outline, name, quoted, most) for name in outline.stops}
        work = max(sum(map(_work, self._views)) / 2, 1)

        def plan(frame_bytes: float) -> Itinerary:
            affordable = min(budget.frames / work, budget.size / frame_bytes)
            chosen = finest(outline, lists, lambda trial: bool(most) or trial.count() <= affordable)
            _check_work(chosen)
            _check_size(chosen.count() * frame_bytes, budget)
            return chosen

        frame_bytes = self._sampled_bytes(plan(1))
        itinerary = plan(frame_bytes)
        chunks = self._chunks(itinerary, frame_bytes)
        if not most and _size(chunks) > _OVERRUN * budget.size:
            frame_bytes = _size(chunks) / sum(each.count for each in chunks)
            itinerary = plan(frame_bytes)
            chunks = self._chunks(itinerary, frame_bytes)
        _check_size(_size(chunks), budget)
        return itinerary, chunks

    def _outline(self) -> Itinerary:
        """An itinerary whose sliders have no stops yet."""
        explorer = self._explorer
        opening = explorer._settings
        names = list(explorer._controls)
        plays = any(panel["guide"].get("motions") for panel in self.frame(opening).panels)
        if opening.now is not None and plays:
            names.remove("t")  # The player's scrubber stands in for it.
        values = [name for name in names if name != "t" or opening.now is None]
        slow = _slow_parts(self._views)
        return Itinerary(
            opening=opening,
            presets={name: explorer._at_preset(name) for name in explorer._presets},
            stops={name: [] for name in names},
            costly=frozenset(name for name in values for each in slow if name not in each.free),
            in_space=tuple(k for k, view in enumerate(self._views) if view.projection),
        )

    def _choices(
        self, outline: Itinerary, name: str, quoted: Sequence[float], most: int | None
    ) -> list[list[float]]:
        named = [each.values()[name] for each in (self.easel.first, *outline.presets.values())]
        whole = is_whole(outline.opening.model, name)
        return choices(self._explorer._controls[name], whole, [*named, *quoted], most)

    def _sampled_bytes(self, itinerary: Itinerary) -> float:
        """The bytes that one more frame adds to a chunk, judged without computing any diagram."""
        opening = itinerary.opening
        quick = [x for x in itinerary.settings() if self.easel.is_quick(x) and x != opening]
        spread = quick[:: max(1, len(quick) // _SAMPLES)]
        frames = [self.frame(settings) for settings in (opening, *spread)]
        alone = len(chunk(frames[:1]).text)
        return max((len(chunk(frames).text) - alone) / len(spread), 1) if spread else alone

    def _chunks(self, itinerary: Itinerary, frame_bytes: float) -> list[Chunk]:
        wanted = itinerary.settings()
        # Frames that share a diagram or map are drawn together, so that it is computed once.
        groups: dict[object, list[Settings]] = {}
        for settings in wanted:
            key = tuple(each.key(settings.model) for each in _slow_parts(self._views))
            groups.setdefault(key, []).append(settings)
        with progress(len(wanted), "Recording") as bar:
            for group in groups.values():
                for settings in group:
                    self.frame(settings)
                    bar.update()
        return chunked([self.frame(settings) for settings in wanted], frame_bytes)


@contextmanager
def diagrams_kept(views: Sequence[View]) -> Iterator[None]:
    """Give the views back the diagrams and maps that they have now, which others would push out."""
    before = [(each, each.results) for each in _slow_parts(views)]
    try:
        yield
    finally:
        for each, results in before:
            each.results = each.results | results


def _slow_parts(views: Sequence[View]) -> list[Slow]:
    return [view.draw.slow for view in views if isinstance(view.draw, Overview)]


def _work(view: View) -> int:
    if view.foreign:
        return _WORK_IF_FOREIGN
    return _WORK_IN_SPACE if view.projection else 1


def _size(chunks: Sequence[Chunk]) -> int:
    return sum(len(each.text) for each in chunks)


def _check_work(itinerary: Itinerary) -> None:
    frames = itinerary.count()
    if frames > _MOST_FRAMES:
        raise ModelError(f"That needs {frames} pictures; the most is {_MOST_FRAMES}. {_SMALLER}.")
    diagrams = sum(len(itinerary.stops[name]) for name in itinerary.costly)
    if diagrams > _MOST_DIAGRAMS:
        raise ModelError(
            f"That needs {diagrams} diagrams or maps; the most is {_MOST_DIAGRAMS}. {_SMALLER}."
        )


def _check_size(size: float, budget: Budget) -> None:
    if size > budget.limit:
        raise ModelError(
            f"The pictures would take about {size / 1e6:.1f} MB; the most is "
            f"{budget.limit / 1e6:.1f} MB. {_SMALLER}, or draw fewer points."
        )
