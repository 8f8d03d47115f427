"""Silence warnings in one thread only.

`warnings.catch_warnings` swaps the filters of the whole process, and puts back what it found. When
two threads overlap, the second puts back the first's "ignore", and every warning is lost for good.
"""

import contextlib
import threading
import warnings
from collections.abc import Iterator
from typing import Any


class _InMutedThread:
    """Takes the place of a filter's pattern, and matches any message from a muted thread."""

    def __init__(self) -> None:
        self.threads: list[int] = []

    def match(self, _: str) -> bool:
        return threading.get_ident() in self.threads


_muted = _InMutedThread()
_FILTER = ("ignore", _muted, Warning, None, 0)
_changing = threading.Lock()


@contextlib.contextmanager
def muted_warnings() -> Iterator[None]:
    """Ignore this thread's warnings for a while. The last thread to leave takes the filter away."""
    with _changing:
        _muted.threads.append(threading.get_ident())
        filters: Any = warnings.filters
        if filters[:1] != [_FILTER]:
            filters.insert(0, _FILTER)
    try:
        yield
    finally:
        with _changing:
            _muted.threads.remove(threading.get_ident())
            while not _muted.threads and _FILTER in filters:
                filters.remove(_FILTER)
