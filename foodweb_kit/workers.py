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

# Set by a caller that works in the background. It may wait, or raise to abandon the work.
supervisor: ContextVar[Callable[[], None] | None] = ContextVar("supervisor", default=None)


def checkpoint() -> None:
    """A place at which a long calculation may be paused or abandoned."""
    if check := supervisor.get():
        check()


def cores() -> int:
    """The cores that this process may use, which in a container can be far fewer than it sees."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    for names in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        with contextlib.suppress(OSError, ValueError):
            text = " ".join(Path("/sys/fs/cgroup", name).read_text() for name in names)
            quota, period = map(int, text.split())
            if quota > 0:
                return min(count or 1, math.ceil(quota / period))
    return count or 1


def progress(total: int, label: str) -> Any:
    """A bar that appears only if the work takes over two seconds, and goes when it is done."""
    from tqdm.auto import tqdm

    quiet = bool(supervisor.get() or os.environ.get("TQDM_DISABLE"))
    layout = "{desc} {bar} {percentage:.0f}%, {remaining} left"
    return tqdm(total=total, desc=label, delay=2, leave=False, bar_format=layout, disable=quiet)


def share(
    job: Callable[[Any], _Result], parts: Sequence[Any], executor: Any, label: str
) -> list[_Result]:
    """`job` of each part, in order. After an interrupt, our own threads stop at a checkpoint."""
    if executor is not None and not hasattr(executor, "submit"):
        raise ModelError("`executor` must be a concurrent.futures executor, or be left out.")
    own = futures.ThreadPoolExecutor(cores())
    context, outer, over = copy_context(), supervisor.get(), threading.Event()

    def check() -> None:
        if over.is_set():
            raise futures.CancelledError
        if outer:
            outer()

    context.run(supervisor.set, check)
    pending: list[futures.Future[_Result]] = []
    try:
        for part in parts:
            task = (
                executor.submit(job, part)
                if executor
                else own.submit(context.copy().run, job, part)
            )
            pending.append(task)
        with progress(len(parts), label) as bar:
            for task in pending:
                # Short waits, because on Windows a long one cannot be interrupted.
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
        task.result(timeout=0.2)
    except TimeoutError:
        return False
    return True
