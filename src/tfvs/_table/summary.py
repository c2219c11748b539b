"""A solved table in plain words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from tfvs._common.text import count, printable
from tfvs._common.votes import Array
from tfvs._report.evidence import LEVEL, describe_doubt
from tfvs._report.prose import note_cut, wrap
from tfvs._table.contests import Contests
from tfvs._table.removal import Removal
from tfvs._table.verdicts import MEANINGS


def summarise(
    removal: Removal,
    key_names: Sequence[Any],
    columns: dict[str, list[Any]],
    verdicts: Array,
    gone: Array,
    limit: int | None,
    see_all: str,
) -> str:
    """`columns` has a row for each contest, and `gone` each member's part in the removals."""
    contests, removed = removal.contests, np.array(columns["removed"], np.intp)
    by = f", by {' and '.join(map(printable, key_names))}" if key_names else ""
    opening = f"{count(len(verdicts), 'row')} in {count(len(removed), 'contest')}{by}."
    sections = [
        wrap(f"{opening} {_describe_answers(columns, removal.noun)}"),
        "\n".join(list_verdicts(verdicts)),
        wrap(" ".join(_describe_pairs(contests, removed > 0))),
    ]
    if removed.any():
        sections.append("\n".join(_list_items(contests, gone, removal.noun, limit, see_all)))
        sections.append("\n".join(_list_contests(columns, removal.noun, limit, see_all)))
    return "\n\n".join(sections)


def list_verdicts(verdicts: Array) -> Iterator[str]:
    yield "What became of the rows:"
    totals = np.bincount(verdicts, minlength=len(MEANINGS)).tolist()
    width = len(f"{max(totals):,}")
    for (name, meaning), rows in zip(MEANINGS.items(), totals, strict=True):
        if rows:
            yield f"  {name:<9}  {rows:>{width},}  {rows / len(verdicts):>6.1%}  {meaning}"


def _describe_answers(columns: dict[str, list[Any]], noun: str) -> str:
    if not (cyclic := np.count_nonzero(columns["removed"])):
        return "No contest holds a cycle, so nothing needs removing."
    answer = (
        f"The results go round in cycles in {count(int(cyclic), 'contest')}. Remove "
        f"{count(sum(columns['removed']), noun)} in all, and each can be ranked with no "
        "contradiction."
    )
    statuses = Counter(columns["status"])
    if not (unproven := len(columns["status"]) - statuses["optimal"]):
        return f"{answer} Every answer is proven optimal."
    return (
        f"{answer} In {count(unproven, 'contest')} a better answer may exist "
        f"({statuses['certified']:,} certified, {statuses['feasible']:,} feasible); the exact "
        "method, given time, settles that."
    )


def _describe_pairs(contests: Contests, cyclic: Array) -> Iterator[str]:
    pairs = contests.pairs
    level = pairs.ahead == pairs.behind
    split = int(np.count_nonzero(level & (pairs.ahead > 0)))
    yield (
        f"Of the {count(len(level), 'pair')} that met, {split:,} "
        f"{'is level because its' if split == 1 else 'are level because their'} results disagree."
    )
    if contests.significance is not None:
        close = int(np.count_nonzero(~level & ~pairs.decided))
        yield f"The sign test at {contests.significance:g} leaves {close:,} more undecided."
    elif cyclic.any() and contests.have_whole_votes().all():
        relied_on = pairs.decided & cyclic[pairs.contest]
        if close := int(np.count_nonzero(relied_on & ~contests.pass_sign_test(LEVEL))):
            yield describe_doubt(close, int(relied_on.sum()), " in the contests with a cycle")


def _list_items(
    contests: Contests, gone: Array, noun: str, limit: int | None, see_all: str
) -> Iterator[str]:
    yield "Removed most often:" if noun == "item" else "Most often in a removed pair:"
    entered = np.bincount(contests.item_of)
    times = np.bincount(contests.item_of, gone).astype(np.intp)
    items = _most_first(times)
    for item in items[:limit]:
        name, among = printable(contests.labels[item]), count(entered[item], "contest")
        if noun == "item":
            yield f"  {name}: from {times[item]:,} of its {among}"
        else:
            yield f"  {name}: {count(times[item], noun)} in its {among}"
    yield from note_cut(len(items) - len(items[:limit]), see_all)


def _list_contests(
    columns: dict[str, list[Any]], noun: str, limit: int | None, see_all: str
) -> Iterator[str]:
    yield "The contests that lose most:"
    worst = _most_first(np.array(columns["removed"]))
    for contest in worst[:limit]:
        key, items, removed = (columns[name][contest] for name in ("key", "items", "removed"))
        parts = ["the table"] if key is None else key if isinstance(key, tuple) else [key]
        name = ", ".join(map(printable, parts))
        yield f"  {name}: {count(removed, noun)} removed, among {count(items, 'item')}"
    yield from note_cut(len(worst) - len(worst[:limit]), see_all)


def _most_first(amounts: Array) -> list[int]:
    """The places of the amounts that are not zero."""
    places: list[int] = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)].tolist()
    return places
