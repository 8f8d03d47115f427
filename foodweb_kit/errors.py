"""The package's exceptions."""

import math
from typing import Any


class _Explained(Exception):
    """An error whose message says everything, so a notebook need not show the traceback."""

    def _render_traceback_(self) -> list[str]:
        return [f"{type(self).__name__}: {self}"]


class ModelError(_Explained, ValueError):
    """A mistake in a model or in a request about it. The message names the remedy."""


class SolverError(_Explained, RuntimeError):
    """A calculation that could not be finished."""


class BlowUpError(SolverError):
    """A density grew without bound.

    Attributes:
        time: When it happened.
        trajectory: The run up to that time.
    """

    def __init__(self, message: str, time: float = math.nan, trajectory: Any = None) -> None:
        super().__init__(message)
        self.time = time
        self.trajectory = trajectory
