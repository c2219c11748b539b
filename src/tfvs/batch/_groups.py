"""Small tournaments go to the backend in groups.

With the GIL given up for each one alone, threads would spend their time passing it around.
"""

import operator
from collections.abc import Hashable, Iterable, Iterator
from time import perf_counter
from typing import Any, NamedTuple

from tfvs._backend.choice import pick
from tfvs._backend.protocol import Backend, Plan
from tfvs.errors import TfvsError
from tfvs.solution import Solution
from tfvs.solve._request import Request, with_default_repeats
from tfvs.tournament import as_tournament

GROUP_CELLS = 25_000  # About a millisecond's work.
CELLS_PER_CALL = 200  # The cost of a solve, however small.


class Options(NamedTuple):
    plan: Plan
    backend: str | None


class Task(NamedTuple):
    number: int
    tournament: Any
    weights: Any
    keep: Iterable[Hashable]


def in_turn(tasks: list[Task], options: Options) -> list[Solution]:
    return [solution for group in in_groups(tasks) for solution in solve_group(group, options)]


def in_groups(tasks: list[Task]) -> Iterator[list[Task]]:
    group: list[Task] = []
    cells = 0
    for task in tasks:
        size = CELLS_PER_CALL + operator.length_hint(task.tournament, GROUP_CELLS) ** 2
        if group and cells + size > GROUP_CELLS:
            yield group
            group, cells = [], 0
        group.append(task)
        cells += size
    if group:
        yield group


def solve_group(group: list[Task], options: Options) -> list[Solution]:
    backend = pick(options.backend)
    requests = [check_task(task, options.plan, backend) for task in group]
    try:
        timed = iter(backend.solve_each([r.problem() for r in requests if not r.needs_scaling]))
        # An interruption cuts the outcomes short, and finishing the last of them raises it.
        finished = [None if r.needs_scaling else r.finish(*next(timed)) for r in requests]
        return [found or request.solve() for found, request in zip(finished, requests, strict=True)]
    except Exception as error:
        name_culprit(error, group)
        raise


def check_task(task: Task, plan: Plan, backend: Backend) -> Request:
    try:
        start, tournament = perf_counter(), as_tournament(task.tournament)
        plan = with_default_repeats(plan, tournament)
        return Request(tournament, task.weights, plan, task.keep, None, backend, start)
    except Exception as error:
        name_culprit(error, [task])
        raise


def name_culprit(error: Exception, tasks: list[Task]) -> None:
    first, last = tasks[0].number, tasks[-1].number
    culprit = f"tournament {first}" if first == last else f"tournaments {first} to {last}"
    if isinstance(error, TfvsError):
        error.args = (f"{culprit}: {error}",)
    else:
        error.add_note(f"while solving {culprit}")
