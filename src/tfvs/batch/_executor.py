"""Running chunks on the caller's executor.

Only bits and numbers travel. Labels need not be picklable, nor equal to a copy of themselves.
"""

import contextlib
import os
import threading
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from tfvs._common.labels import show
from tfvs.batch._groups import Watch, name_culprit
from tfvs.batch._threads import Result, result_of, stop_when
from tfvs.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Enough chunks to keep a cluster busy, each small enough to be cheap to redo after a crash.
CHUNKS = 64
LARGEST_CHUNK = 256

Task = TypeVar("Task")


def check_executor(executor: object) -> None:
    is_dask_client = hasattr(executor, "get_executor")
    if is_dask_client or isinstance(executor, type) or not hasattr(executor, "submit"):
        raise InputError(
            f"executor must be a concurrent.futures.Executor, not {show(executor)}; "
            "for a Dask client, pass client.get_executor()"
        )


def on_executor(
    work: Callable[[Sequence[Task], Watch | None], Result],
    tasks: Sequence[Task],
    executor: "Executor",
    receive: Callable[[slice, Result], None],
    name: Callable[[slice], str],
    watch: Watch | None = None,
) -> None:
    """Only `work` runs on the executor. Its results are received here, in order."""
    from concurrent.futures import ThreadPoolExecutor

    size = min(LARGEST_CHUNK, len(tasks) // CHUNKS + 1)
    chunks = [slice(start, min(start + size, len(tasks))) for start in range(0, len(tasks), size)]
    with contextlib.ExitStack() as on_exit:
        stop = None
        if isinstance(executor, ThreadPoolExecutor):
            abandoned = threading.Event()
            on_exit.callback(abandoned.set)
            stop = stop_when(abandoned.is_set)
        futures = []
        for chunk in chunks:
            futures.append(executor.submit(_attempt, work, tasks[chunk], stop, os.urandom(16)))
            on_exit.callback(futures[-1].cancel)
        for chunk, future in zip(chunks, futures, strict=True):
            try:
                result = result_of(future, watch)
            except Exception as error:  # Such as a dead worker, which cannot say where it was.
                if future.done():  # Else it came from the watch.
                    name_culprit(error, name(chunk))
                raise
            receive(chunk, result)
            if watch is not None:
                watch()


def _attempt(
    work: Callable[[Sequence[Task], Watch | None], Result],
    chunk: Sequence[Task],
    stop: Watch | None,
    _unique: bytes,
) -> Result:
    """Dask takes equal calls for one, so a retry would share the fate of a cancelled attempt."""
    return work(chunk, stop)
