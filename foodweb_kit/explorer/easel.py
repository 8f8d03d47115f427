"""Turn settings into frames, with no widget in sight.

    easel = explorer._spare_easel()
    frame = easel.draw(easel.first.at({"K": 4}))

The same settings give the same bytes, on any of an explorer's easels and in any order.
"""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

from foodweb_kit.arguments import shorten
from foodweb_kit.equations.model import Model
from foodweb_kit.errors import ModelError, SolverError
from foodweb_kit.figures.described_figure import drawing
from foodweb_kit.figures.live_axes import Limits
from foodweb_kit.figures.scene import Scene

from .background import Ranges
from .frames import Frame
from .panels import Panel, View, make_panels
from .probes import probes, survey
from .settings import Settings, Turn
from .slow_views import Overview
from .summary import summary

# The solver's steps for one frame. A choice: with more, a bad slider position could freeze the
# page, and with fewer, long runs would be cut short.
_MAX_STEPS = 60_000

_LONGEST_ERROR = 200  # characters of a view's own error, about two lines

# The quickest of this many frames counts as the cost of one. A choice that passes over the odd
# frame that had to compile something or to draw new axes.
_TIMINGS_KEPT = 3
# An easel's first frame draws all its ticks and labels. Until there are later frames to go by,
# it is guessed to have taken this many times as long as they will.
_FIRST_FRAME = 4


@dataclass(frozen=True)
class Plan:
    """What all the frames of one explorer have in common.

    Attributes:
        views: What fills each panel.
        first: The settings at which it starts.
        ranges: The ends of each slider.
        reads: Whether frames have a summary.
        label: Gives the words for a value's name.
        code: Gives the call that makes a model.
    """

    views: list[View]
    first: Settings
    ranges: Ranges
    reads: bool
    label: Callable[[str], str]
    code: Callable[[Model], str]


class Easel:
    """A figure on which frames are drawn. It holds the last of them."""

    def __init__(self, plan: Plan, aside: bool = False) -> None:
        self.plan = plan
        self.first = plan.first
        self._aside = aside  # True if it is not the easel on show
        with drawing:
            self.figure, self.panels, self.columns = make_panels(plan.views)
        self._spreads: list[Limits] | None = None
        self._last: tuple[Settings, Frame] | None = None
        self._timings: deque[float] = deque(maxlen=_TIMINGS_KEPT)

    def twin(self) -> "Easel":
        """Another easel that gives the same frames, and never disturbs this one."""
        twin = Easel(self.plan, aside=True)
        twin._spreads = self._surveyed()
        twin._timings = self._timings
        return twin

    @property
    def cost(self) -> float:
        """The seconds of the processor's time that a frame is likely to take."""
        quickest = min(self._timings, default=0.0)
        return quickest if len(self._timings) == _TIMINGS_KEPT else quickest / _FIRST_FRAME

    def is_quick(self, settings: Settings) -> bool:
        """Whether every diagram and map for these settings has been computed already."""
        slow = [view.draw.slow for view in self.plan.views if isinstance(view.draw, Overview)]
        return all(each.has(settings.model) for each in slow)

    def draw(self, settings: Settings, redraw: Callable[[], None] | None = None) -> Frame:
        """The frame for these settings.

        Given `redraw`, it does not wait for slow views. They are veiled, and call it when ready.
        """
        with drawing:
            for panel, spread in zip(self.panels, self._surveyed(), strict=True):
                panel.hold(spread)
            start = time.thread_time()
            frame = self._turned_only(settings) or self._drawn_afresh(settings, redraw)
            self._timings.append(time.thread_time() - start)
            self._last = settings, frame
            return frame

    def _surveyed(self) -> list[Limits]:
        """For each panel, the spread of data that its axes leave room for."""
        if self._spreads is None:
            scenes = [self._scene(probe) for probe in probes(self.first, self.plan.ranges)]
            with drawing:
                self._spreads = [survey(panel, scenes) for panel in self.panels]
        return self._spreads

    def _scene(self, settings: Settings, redraw: Callable[[], None] | None = None) -> Scene:
        starts = [dict(start) for start in settings.trails]
        scene = Scene(settings.model, settings.until, starts, _MAX_STEPS, redraw, settings.now)
        scene.aside = self._aside
        return scene

    def _turned_only(self, settings: Settings) -> Frame | None:
        """The last frame from another angle, if nothing else has changed."""
        if self._last is None:
            return None
        before, frame = self._last
        same_data = replace(before, turns=settings.turns) == settings
        if before == settings or not same_data or not frame.complete or frame.error:
            return None
        self._last = None  # An interrupt may leave the panels half turned.
        for panel, old, new in zip(self.panels, before.turns, settings.turns, strict=True):
            if new != old:
                panel.turn(new)
        turns = [list(turn) for turn in settings.turns]
        return replace(frame, panels=self._pictures(frame.summary), turns=turns)

    def _drawn_afresh(self, settings: Settings, redraw: Callable[[], None] | None) -> Frame:
        self._last = None  # An interrupt may leave the panels half drawn.
        scene = self._scene(settings, redraw)
        pairs = zip(self.panels, settings.turns, strict=True)
        outcomes = [_draw(panel, scene, turn) for panel, turn in pairs]
        problems = [problem for problem in outcomes if problem]
        words = summary(scene) if self.plan.reads else ""
        values = settings.values()
        return Frame(
            panels=self._pictures(words),
            settings={name: values[name] for name in self.plan.ranges},
            turns=[list(turn) for turn in settings.turns],
            caption=self._caption(values),
            summary=words,
            error=str(scene.failure) if scene.failure else next(iter(problems), None),
            code=self.plan.code(settings.model),
            complete=not scene.veiled,
        )

    def _pictures(self, words: str) -> list[dict[str, object]]:
        return [
            {
                "back": panel.back,
                "front": panel.front,
                "label": f"{panel.ax.get_label() or panel.view.name} {words}",
                "guide": panel.guide,
            }
            for panel in self.panels
        ]

    def _caption(self, values: dict[str, float]) -> str:
        """The sliders' values, and then any others that have been changed."""
        first = self.first.values()
        changed = [name for name, value in values.items() if value != first.get(name)]
        names = dict.fromkeys([*self.plan.ranges, *changed])
        return ", ".join(f"{self.plan.label(name)} = {values[name]:.6g}" for name in names)


def _draw(panel: Panel, scene: Scene, turn: Turn) -> str | None:
    """Draw a panel, and say what went wrong if anything did."""
    try:
        panel.draw(scene, turn)
    except (ModelError, SolverError) as error:
        return str(error)
    except Exception as error:  # A callback's traceback would be shown nowhere.
        one_line = " ".join(str(error).split())
        reason = shorten(f"{type(error).__name__}: {one_line}", _LONGEST_ERROR)
        return f"The view `{panel.view.name}` failed with {reason}"
    return None
