"""Share long calculations among threads, show their progress, and let them be called off."""

import contextlib
import math
import os
import threading
from collections.abc import Callable, Sequence
from concurrent import futures
from contextvars import ContextVar, copy_context
from pathlib import Path
from typing import Any, TypeVar

from .errors import ModelError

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


def progress(total: int, label: str) -> Any:
    """A bar that appears only if the work takes a while, and goes when it is done."""
    from tqdm.auto import tqdm

    quiet = bool(supervisor.get() or os.environ.get("TQDM_DISABLE"))
    layout = "{desc} {bar} {percentage:.0f}%, {remaining} left"
    return tqdm(
        total=total, desc=label, delay=PROGRESS_DELAY, leave=False, bar_format=layout, disable=quiet
    )


def share(
    job: Callable[[Any], _Result], parts: Sequence[Any], executor: Any, label: str
) -> list[_Result]:
    """`job` of each part, in order. After an interrupt, our own threads stop at a checkpoint."""
    if executor is not None and not hasattr(executor, "submit"):
        raise ModelError("`executor` must be a concurrent.futures executor, or be left out.")
    own = futures.ThreadPoolExecutor(cores())
    context = copy_context()
    outer = supervisor.get()
    over = threading.Event()

    def check() -> None:
        if over.is_set():
            raise futures.CancelledError
        if outer:
            outer()

    context.run(supervisor.set, check)
    pending: list[futures.Future[_Result]] = []
    try:
        for part in parts:
            if executor:
                pending.append(executor.submit(job, part))
            else:
                pending.append(own.submit(context.copy().run, job, part))
        with progress(len(parts), label) as bar:
            for task in pending:
                while not _finished(task):
                    checkpoint()
                bar.update()
        return [task.result() for task in pending]
    finally:
        over.set()
        for task in pending:
            task.cancel()
        own.shutdown(wait=False)


def _finished(task: Any) -> bool:
    try:
        task.result(timeout=WAIT)
    except TimeoutError:
        return False
    return True
