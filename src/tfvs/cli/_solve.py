"""`tfvs solve`."""

import io
from argparse import Namespace
from collections.abc import Hashable
from pathlib import PurePath
from typing import Any

from tfvs._common.extras import require
from tfvs._common.labels import show
from tfvs._input.cells import tidy
from tfvs._report.plot import figure_size
from tfvs._report.solution_file import labels_by_name
from tfvs.cli import _files
from tfvs.cli._formats import format_for, render
from tfvs.cli._input import read_input
from tfvs.cli._streams import tell, write_out
from tfvs.cli._watch import StopRequest, progress_bar
from tfvs.errors import InputError
from tfvs.io._weights import Items
from tfvs.solution import Solution
from tfvs.solve import solve
from tfvs.tournament import Tournament

_SOLVE_OPTIONS = ("method", "time_limit", "seed", "threads", "certificate", "backend")
_PLOT_SUFFIXES = (".png", ".svg", ".pdf")
_PLOT_DPI = 130


def run(arguments: Namespace) -> None:
    form = arguments.output_format or format_for(arguments.output)
    _check_outputs(arguments, form)
    tournament, weights = read_input(arguments)
    keep = _find_items(tournament, arguments.keep)
    if form == "json":
        labels_by_name(tournament)  # Refuses items that JSON would confuse, before the solve.
    stop = StopRequest()
    with stop.listening():
        solution = _search(arguments, tournament, weights, keep, stop)
        text = render(solution, form, brief=arguments.output == "-" and not arguments.all)
        if arguments.output == "-":
            write_out(text, None if form == "text" else "utf-8")
        else:
            _files.replace(arguments.output, text.encode())
        if arguments.plot is not None:
            _files.replace(arguments.plot, _draw(solution, PurePath(arguments.plot).suffix))


def _check_outputs(arguments: Namespace, form: str) -> None:
    """Find what would lose the answer before time is spent on it."""
    in_use = [path for path in (arguments.file, arguments.weights) if path is not None]
    if arguments.output != "-":
        _files.check_writable(arguments.output, in_use)
        in_use.append(arguments.output)
    if arguments.plot is not None:
        if PurePath(arguments.plot).suffix.lower() not in _PLOT_SUFFIXES:
            raise InputError(f"{arguments.plot}: --plot writes {', '.join(_PLOT_SUFFIXES)} files")
        _files.check_writable(arguments.plot, in_use)
        require("matplotlib.figure", "plot")
    if arguments.certificate and form != "json":
        tell("warning: only JSON output holds the certificate; add --json to save it")


def _find_items(tournament: Tournament, names: list[str]) -> list[Hashable]:
    items, found = Items(tournament.labels), []
    for name in names:
        if (position := items.find(tidy(name))) is None:
            raise InputError(f"--keep: {show(name)} is not one of the items")
        found.append(tournament.labels[position])
    return found


def _search(
    arguments: Namespace,
    tournament: Tournament,
    weights: Any,
    keep: list[Hashable],
    stop: StopRequest,
) -> Solution:
    options = {name: getattr(arguments, name) for name in _SOLVE_OPTIONS}
    try:
        with progress_bar(not arguments.no_progress) as show_progress:

            def progress(weight: float, bound: float, seconds: float) -> None:
                stop.raise_if_made()
                show_progress(weight, bound)

            return solve(tournament, weights, keep=keep, progress=progress, **options)
    except KeyboardInterrupt as interrupt:
        solution: Solution | None = getattr(interrupt, "solution", None)
        if solution is None:
            raise
        tell("stopped early; this is the best answer so far")
        return solution


def _draw(solution: Solution, suffix: str) -> bytes:
    # A bare Figure needs no display, where pyplot may look for one.
    size = figure_size(len(solution._tournament))
    figure = require("matplotlib.figure", "plot").Figure(figsize=size, layout="constrained")
    solution.plot(figure.add_subplot())
    picture = io.BytesIO()
    figure.savefig(picture, format=suffix[1:].lower(), dpi=_PLOT_DPI, bbox_inches="tight")
    return picture.getvalue()
