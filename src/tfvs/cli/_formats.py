"""The forms that an answer can be written in."""

import csv
import io
from collections.abc import Callable
from pathlib import PurePath

from tfvs._common.text import cycle_text, inert, printable
from tfvs._report.solution_file import to_json
from tfvs.errors import InputError
from tfvs.solution import Solution

_TEXT_LIMIT = 25
_NEXT_STEPS = "To protect an item, add --keep NAME. For one table of all items, add -o ranking.csv."
_SUFFIXES = {".json": "json", ".csv": "csv", ".pace": "pace", ".sol": "pace"}
# Text under one of these names would pass for something that it is not.
_MISLEADING = (".xlsx", ".xls", ".parquet", ".tsv", ".jsonl", ".gz", ".png", ".svg", ".pdf")


def format_for(path: str) -> str:
    suffix = PurePath(path).suffix.lower()
    if suffix in _MISLEADING:
        raise InputError(
            f"{path}: --output does not write {suffix} files; "
            "use .txt, .json, .csv or .sol, or choose with --output-format"
        )
    return _SUFFIXES.get(suffix, "text")


def _as_text(solution: Solution, limit: int | None = None) -> str:
    summary = solution._summary(limit, "--all")
    return f"{summary}\n\n{_NEXT_STEPS}\n" if solution.removed else f"{summary}\n"


def _as_csv(solution: Solution) -> str:
    text = io.StringIO()
    places = {label: place for place, label in enumerate(solution.order, 1)}
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["rank", "item", "removed", "kept_rank", "cycle"])
    for rank, label in enumerate(solution.ranking, 1):
        item = label if type(label) is int else inert(printable(label))
        if label in places:
            writer.writerow([rank, item, "false", places[label], ""])
        else:
            writer.writerow([rank, item, "true", "", inert(cycle_text(solution.explain(label)))])
    return text.getvalue()


def _as_pace(solution: Solution) -> str:
    positions = solution._tournament._positions
    return "".join(f"{positions[label] + 1}\n" for label in solution.removed)


OUTPUT_FORMATS: dict[str, Callable[[Solution], str]] = {
    "text": _as_text,
    "json": to_json,
    "csv": _as_csv,
    "pace": _as_pace,
}


def render(solution: Solution, form: str, *, brief: bool) -> str:
    """Only text is ever cut short."""
    if brief and form == "text":
        return _as_text(solution, _TEXT_LIMIT)
    return OUTPUT_FORMATS[form](solution)
