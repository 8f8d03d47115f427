"""Share long calculations among threads, show their progress, and let them be called off."""

import contextlib
import math
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent import futures
from contextvars import ContextVar, copy_context
from pathlib import Path
from typing import Any, TypeVar

from .errors import ModelError
from .muting import muted_warnings

_Result = TypeVar("_Result")

# Seconds of work before a progress bar appears. A choice, so that quick calls do not flicker.
PROGRESS_DELAY = 2
# Seconds for which a result is awaited at a time. On Windows a wait cannot be interrupted, so this
# is how long an interrupt may take to be noticed.
WAIT = 0.2
# Where Linux gives a container's allowance of processor time and the period that it is for, in
# versions 2 and 1 of its control groups.
_QUOTA_FILES = (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"])

# Set by a caller that works in the background. It may wait, or raise to abandon the work.
supervisor: ContextVar[Callable[[], None] | None] = ContextVar("supervisor", default=None)


def checkpoint() -> None:
    """A place at which a long calculation may be paused or abandoned."""
    check = supervisor.get()
    if check:
        check()


def cores() -> int:
    """The cores that this process may use, which in a container can be far fewer than it sees."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    for names in _QUOTA_FILES:
        with contextlib.suppress(OSError, ValueError):
            text = " ".join(Path("/sys/fs/cgroup", name).read_text() for name in names)
            quota, period = map(int, text.split())
            if quota > 0:
                return min(count or 1, math.ceil(quota / period))
    return count or 1


@contextlib.contextmanager
def progress(total: int, label: str) -> Iterator[Any]:
    """A bar that appears only if the work takes a while, and goes when it is done."""
    from tqdm.auto import tqdm

    quiet = bool(supervisor.get() or os.environ.get("TQDM_DISABLE"))
    layout = "{desc} {bar} {percentage:.0f}%, {remaining} left"
    look = {"desc": label, "delay": PROGRESS_DELAY, "leave": False, "bar_format": layout}
    with muted_warnings():  # tqdm warns if it cannot start a thread, though it works without one.
        bar = tqdm(total=total, disable=quiet, **look)
    try:
        yield bar
    finally:
        bar.n = total  # In a notebook, a bar that is closed before it is full stays, in red.
        bar.close()


def share(
    job: Callable[[Any], _Result],
    parts: Sequence[Any],
    executor: Any,
    label: str,
    threads: bool = True,
) -> list[_Result]:
    """`job` of each part, in order. After an interrupt, our own threads stop at a checkpoint."""
    if executor is not None and not hasattr(executor, "submit"):
        raise ModelError("`executor` must be a concurrent.futures executor, or be left out.")
    with progress(len(parts), label) as bar:
        if executor:
            return _gather((executor.submit(job, part) for part in parts), bar)
        if threads:
            with contextlib.suppress(_NoThread):
                return _on_threads(job, parts, bar)
        return _in_turn(job, parts, bar)


class _NoThread(Exception):
    """The system would not start a thread, as in a browser or at a limit on processes."""


def _on_threads(job: Callable[[Any], _Result], parts: Sequence[Any], bar: Any) -> list[_Result]:
    pool = futures.ThreadPoolExecutor(cores())
    context = copy_context()
    outer = supervisor.get()
    over = threading.Event()

    def check() -> None:
        if over.is_set():
            raise futures.CancelledError
        if outer:
            outer()

    def submit(part: Any) -> futures.Future[_Result]:
        try:
            return pool.submit(context.copy().run, job, part)
        except RuntimeError as error:
            raise _NoThread from error

    context.run(supervisor.set, check)
    try:
        return _gather(map(submit, parts), bar)
    finally:
        over.set()
        pool.shutdown(wait=False, cancel_futures=True)


def _in_turn(job: Callable[[Any], _Result], parts: Sequence[Any], bar: Any) -> list[_Result]:
    results = []
    for part in parts:
        checkpoint()
        results.append(job(part))
        bar.update()
    return results


def _gather(tasks: Iterable[futures.Future[_Result]], bar: Any) -> list[_Result]:
    """Start all the tasks and wait for each. If anything goes wrong, call off the rest."""
    pending = []
    try:
        for task in tasks:
            pending.append(task)
        for task in pending:
            while not _finished(task):
                checkpoint()
            bar.update()
        return [task.result() for task in pending]
    finally:
        for task in pending:
            task.cancel()


def _finished(task: Any) -> bool:
    try:
        task.result(timeout=WAIT)
    except TimeoutError:
        return False
    return True
