"""Recompute a slow view on a thread, only while the sliders are still."""

import threading
import time
from collections.abc import Callable
from typing import Any

from foodweb_kit.equations.model import Model, current
from foodweb_kit.errors import ModelError, SolverError
from foodweb_kit.figures.scene import Scene
from foodweb_kit.workers import supervisor

# The seconds without a move before work starts, or goes on. A choice: with less, the work would
# compete with a drag for the processor, and with more the view would feel slow.
_STILL = 0.25
_POLL = 0.02  # seconds between looks at the clock; small beside `_STILL`

_REMEMBERED = 8  # Results kept. A choice: enough to go to and fro between a model's presets.

Ranges = dict[str, tuple[float, float]]


class _Superseded(Exception):
    """The sliders have moved on, so this result is not wanted."""


class Slow:
    """The results of `compute`, which depend on every value but those within their `free` range."""

    def __init__(self, compute: Callable[[Model], Any], free: Ranges) -> None:
        self.compute = compute
        self.free = free
        self.results: dict[Any, Any] = {}
        self.wanted: Any = None
        self.resume_at = 0.0

    def key(self, model: Model) -> Any:
        """What the result depends on."""
        values = current(model).items()
        return tuple((name, value) for name, value in values if not self._is_free(name, value))

    def _is_free(self, name: str, value: float) -> bool:
        if name not in self.free:
            return False
        low, high = self.free[name]
        return low <= value <= high

    def has(self, model: Model) -> bool:
        """Whether the result for a model is ready."""
        return self.key(model) in self.results

    def get(self, scene: Scene) -> Any:
        """The result for a scene. If the scene cannot wait for it, None, and a redraw later."""
        key = self.key(scene.model)
        if not scene.aside:
            self.resume_at = time.monotonic() + _STILL
            if key not in self.results and scene.redraw and self._under_way(scene, key):
                return None
            self.wanted = None
        if key not in self.results:
            self._store(key, scene.model)
        result = self.results[key]
        if isinstance(result, Exception):
            raise result.with_traceback(None)
        return result

    def _under_way(self, scene: Scene, key: Any) -> bool:
        """Set a thread to work on this result, unless one is. False if none will start."""
        if self.wanted != key:
            self.wanted = key
            try:
                threading.Thread(target=self._work, args=(scene, key), daemon=True).start()
            except RuntimeError:
                return False
        return True

    def _store(self, key: Any, model: Model) -> None:
        try:
            result = self.compute(model)
        except (ModelError, SolverError) as error:
            result = error
        # A new dictionary, because another thread may be reading the old one.
        newest = [*self.results.items(), (key, result)][-_REMEMBERED:]
        self.results = dict(newest)

    def _work(self, scene: Scene, key: Any) -> None:
        def check() -> None:
            while self.wanted is key and time.monotonic() < self.resume_at:
                time.sleep(_POLL)
            if self.wanted is not key:
                raise _Superseded

        supervisor.set(check)
        try:
            check()
            self._store(key, scene.model)
        except _Superseded:
            return
        except Exception as error:  # The redraw shows it; a thread's traceback is shown nowhere.
            self.results[key] = error
        if scene.redraw:
            scene.redraw()
