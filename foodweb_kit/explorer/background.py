"""Recompute a slow view on a thread, only while the sliders are still."""

import threading
import time
from collections.abc import Callable
from typing import Any

from foodweb_kit.equations.model import Model, current
from foodweb_kit.errors import ModelError, SolverError
from foodweb_kit.figures.scene import Scene
from foodweb_kit.workers import supervisor

_STILL = 0.25  # seconds without a move before work starts, or goes on
_REMEMBERED = 8

Ranges = dict[str, tuple[float, float]]


class _Superseded(Exception):
    """The sliders have moved on, so this result is not wanted."""


class Slow:
    """The results of `compute`, which depend on every value but those within their `free` range."""

    def __init__(self, compute: Callable[[Model], Any], free: Ranges) -> None:
        self.compute, self.free = compute, free
        self.results: dict[Any, Any] = {}
        self.wanted: Any = None
        self.resume_at = 0.0

    def key(self, model: Model) -> Any:
        """What the result depends on."""
        return tuple(
            (name, x)
            for name, x in current(model).items()
            if name not in self.free or not self.free[name][0] <= x <= self.free[name][1]
        )

    def get(self, scene: Scene) -> Any:
        """The result for a scene. If the scene cannot wait for it, None, and a redraw later."""
        key, self.resume_at = self.key(scene.model), time.monotonic() + _STILL
        if key not in self.results and scene.redraw:
            if self.wanted != key:
                self.wanted = key
                threading.Thread(target=self._work, args=(scene, key), daemon=True).start()
            return None
        self.wanted = None
        if key not in self.results:
            self._store(key, scene.model)
        if isinstance(result := self.results[key], Exception):
            raise result.with_traceback(None)
        return result

    def _store(self, key: Any, model: Model) -> None:
        try:
            result = self.compute(model)
        except (ModelError, SolverError) as error:
            result = error
        self.results = dict([*self.results.items()][1 - _REMEMBERED :]) | {key: result}

    def _work(self, scene: Scene, key: Any) -> None:
        def check() -> None:
            while self.wanted is key and time.monotonic() < self.resume_at:
                time.sleep(0.02)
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
