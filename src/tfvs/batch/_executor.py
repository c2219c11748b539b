"""Running chunks on the caller's executor.

Only bits and numbers travel. Labels need not be picklable, nor equal to a copy of themselves.
"""

import contextlib
import dataclasses
import threading
from typing import TYPE_CHECKING

from tfvs._backend.choice import pick
from tfvs._common.labels import Built, show
from tfvs.batch._groups import Options, Task, check_task, in_turn, name_culprit
from tfvs.batch._threads import result_of, stoppable
from tfvs.errors import InputError
from tfvs.solution import Solution
from tfvs.solve._request import Request
from tfvs.tournament import Tournament

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Enough chunks to keep a cluster busy, each small enough to be cheap to redo after a crash.
CHUNKS = 64
LARGEST_CHUNK = 256


def on_executor(tasks: list[Task], options: Options, executor: "Executor") -> list[Solution]:
    from concurrent.futures import ThreadPoolExecutor

    _check_executor(executor)
    backend = pick(options.backend)
    requests = [check_task(task, options.plan, backend) for task in tasks]
    bare = list(map(_unlabelled, range(len(requests)), requests))
    size = min(LARGEST_CHUNK, len(bare) // CHUNKS + 1)
    chunks = [bare[start : start + size] for start in range(0, len(bare), size)]
    solutions: list[Solution] = []
    with contextlib.ExitStack() as on_exit:
        if isinstance(executor, ThreadPoolExecutor):
            abandoned = threading.Event()
            on_exit.callback(abandoned.set)
            options = stoppable(options, abandoned.is_set)
        futures = []
        for chunk in chunks:
            futures.append(future := executor.submit(_solve_chunk, chunk, options))
            on_exit.callback(future.cancel)
        for chunk, future in zip(chunks, futures, strict=True):
            try:
                solved = result_of(future)
            except Exception as error:  # Such as a dead worker, which cannot say where it was.
                name_culprit(error, chunk)
                raise
            solutions += solved
    return [_labelled(s, r.tournament) for s, r in zip(solutions, requests, strict=True)]


def _check_executor(executor: object) -> None:
    is_dask_client = hasattr(executor, "get_executor")
    if is_dask_client or isinstance(executor, type) or not hasattr(executor, "submit"):
        raise InputError(
            f"executor must be a concurrent.futures.Executor, not {show(executor)}; "
            "for a Dask client, pass client.get_executor()"
        )


def _unlabelled(number: int, request: Request) -> Task:
    tournament = Tournament._from_built(Built(request.tournament._rows, None), request.backend)
    return Task(number, tournament, request.weights, request.pinned)


def _solve_chunk(chunk: list[Task], options: Options) -> list[Solution]:
    """The caller has the tournaments, so they are not sent back."""
    solutions = in_turn(chunk, options)
    return [dataclasses.replace(s, _tournament=None) for s in solutions]  # type: ignore[arg-type]


def _labelled(solution: Solution, tournament: Tournament) -> Solution:
    keep = tournament._labels_at(solution._keep)
    if certificate := solution.certificate:
        pieces = tuple(
            dataclasses.replace(piece, members=tournament._labels_at(piece.members))
            for piece in certificate.pieces
        )
        certificate = dataclasses.replace(certificate, pieces=pieces, keep=keep)
    return dataclasses.replace(
        solution,
        removed=tournament._labels_at(solution.removed),
        order=tournament._labels_at(solution.order),
        certificate=certificate,
        _tournament=tournament,
        _keep=keep,
    )
