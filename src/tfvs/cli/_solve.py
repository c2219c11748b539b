"""`tfvs solve` and `tfvs rank`: read, search until done or stopped, and write."""

from argparse import Namespace
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Any, NamedTuple

from tfvs._blame import Inquiry
from tfvs._common.labels import Labels, show
from tfvs._input.cells import tidy
from tfvs._input.reading import Reading
from tfvs._rank import rank
from tfvs._report.fields import labels_by_name
from tfvs._table import TableRequest
from tfvs._table.items import for_contest
from tfvs._table.solution import TableSolution
from tfvs.cli import _outputs
from tfvs.cli._formats import Report
from tfvs.cli._sources import read_table, read_tournament
from tfvs.cli._streams import tell
from tfvs.cli._watch import StopRequest, progress_bar
from tfvs.errors import InputError
from tfvs.io._weights import Items
from tfvs.solution import Solution
from tfvs.solve import solve

_SEARCH_OPTIONS = ("method", "time_limit", "seed", "threads", "backend")
_STOPPED = "stopped early; this is the best answer so far"


class _Task(NamedTuple):
    """An input that has been read. `search` takes a progress function, and gives the answer."""

    reading: Reading
    weights: Any
    keep: list[Hashable]
    search: Callable[..., Any]
    of_table: bool


def run(arguments: Namespace) -> None:
    form = _outputs.check(arguments)
    task = _read(arguments, form)
    stop = StopRequest()
    with stop.listening():
        found = _search(task, stop, not arguments.no_progress)
        table = found if isinstance(found, TableSolution) else None
        answers = table.solutions if table else {None: found}
        blames = _blame(arguments, task, answers, stop) if arguments.blame else {}
        report = Report(arguments.command, task.reading, answers, table, blames)
        _outputs.write(arguments, report, form)


def _read(arguments: Namespace, form: str) -> _Task:
    ranks = arguments.command == "rank"
    options = {name: getattr(arguments, name) for name in _SEARCH_OPTIONS}
    if of_table := bool(arguments.by or arguments.rows):
        results, weights = read_table(arguments, arguments.by, by_margin=ranks)
        reading, labels = results.reading, results.labels
    else:
        tournament, reading, weights = read_tournament(arguments, by_margin=ranks)
        labels = tournament.labels
        if form == "json":
            labels_by_name(tournament)  # Refuses items that JSON would confuse, before the solve.
    keep = _find_items(labels, arguments.keep)
    if not ranks:
        options |= {"keep": keep, "certificate": arguments.certificate}

    def search_table(progress: Callable[..., None]) -> TableSolution:
        remove, given = "pairs" if ranks else "items", options | {"progress": progress}
        return TableRequest(remove, arguments.significance, None, given).solve(results, weights)

    search = (
        search_table
        if of_table
        else partial(rank if ranks else solve, tournament, weights, **options)
    )
    return _Task(reading, weights, keep, search, of_table)


def _find_items(labels: Labels, names: list[str]) -> list[Hashable]:
    items, found = Items(labels if names else ()), []
    for name in names:
        if (position := items.find(tidy(name))) is None:
            raise InputError(f"--keep: {show(name)} is not one of the items")
        found.append(labels[position])
    return found


def _search(task: _Task, stop: StopRequest, with_bar: bool) -> Any:
    try:
        with progress_bar(with_bar) as draw:

            def of_contests(done: int, total: int, _: float) -> None:
                stop.raise_if_made()
                draw(f"{done:,} of {total:,} contests", done, total)

            def of_one(weight: float, bound: float, _: float) -> None:
                stop.raise_if_made()
                draw(f"best {weight:,.10g}, bound {bound:,.10g}", bound, weight)

            return task.search(progress=of_contests if task.of_table else of_one)
    except KeyboardInterrupt as interrupt:
        if (found := getattr(interrupt, "solution", None)) is None:
            raise
        tell(_STOPPED)
        return found


def _blame(
    arguments: Namespace, task: _Task, answers: Mapping[Any, Solution], stop: StopRequest
) -> dict[Any, dict[Any, str]]:
    """After a request to stop, whatever needs a search stays unknown."""
    blames: dict[Any, dict[Any, str]] = {}
    keep, stopped_before = set(task.keep), stop.made
    with progress_bar(not arguments.no_progress) as draw:

        def watch(*_: object) -> None:
            stop.raise_if_made()
            draw("finding the forced removals", len(blames), len(answers))

        for key, answer in answers.items():
            tournament = answer._tournament
            weights, kept = for_contest(tournament.labels, task.weights, keep)
            inquiry = Inquiry(
                tournament,
                weights,
                arguments.time_limit,
                kept,
                arguments.threads,
                arguments.backend,
            )
            try:
                watch()
                inquiry.pursue(watch)
            except KeyboardInterrupt:
                if stop.insisted:
                    raise
            blames[key] = inquiry.findings()
    if stop.made and not stopped_before:
        tell(_STOPPED)
    return blames
