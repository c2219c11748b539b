"""A solution in plain words, for a reader who knows rankings and no graph theory."""

import math
import textwrap
from collections.abc import Hashable, Iterator
from fractions import Fraction

import numpy as np

from tfvs._common.text import count, cycle_text, printable, proviso
from tfvs.solution import Solution, Status

WIDTH = 88
_LEAST_CYCLE = 8  # Items of a cycle that are shown, however short the lists are cut.


def summarise(solution: Solution, limit: int | None, see_all: str = "summary(limit=None)") -> str:
    """Each list is cut to `limit` entries."""
    if not len(solution._tournament):
        return "There are no items to rank."
    sections = [_wrap(_describe_input(solution)), _wrap(_describe_answer(solution))]
    if solution.removed:
        sections[-1] += "\n" + _wrap(_describe_proof(solution))
    sections.append("\n".join(_list_order(solution, limit, see_all)))
    if solution.removed:
        sections.append("\n".join(_list_removed(solution, limit, see_all)))
    return "\n\n".join(sections)


def _wrap(text: str) -> str:
    return textwrap.fill(text, WIDTH, break_long_words=False, break_on_hyphens=False)


def _describe_input(solution: Solution) -> str:
    n, undecided = len(solution._tournament), solution._tournament.undecided
    pairs = f"{count(n, 'item')}, {count(n * (n - 1) // 2, 'pair')}"
    if not undecided:
        return f"{pairs}, none undecided."
    return f"{pairs}, {undecided:,} of them undecided (level, or never compared)."


def _describe_answer(solution: Solution) -> str:
    if not solution.removed:
        return "The results hold no cycle, so nothing needs removing (optimal)."
    weight = f", of total weight {solution.weight:,}," if solution._weighted else ""
    return (
        "The results go round in cycles, so no ranking of all the items agrees with them. "
        f"Remove {count(len(solution.removed), 'item')}{weight} and the other "
        f"{len(solution.order):,} can be ranked with no contradiction."
    )


def _describe_proof(solution: Solution) -> str:
    condition = proviso(solution._keep)
    if solution.status == Status.OPTIMAL:
        less = "less weight" if solution._weighted else "fewer items"
        return f"Proven optimal: no answer removes {less}{condition}. Others may be equally good."
    bound = solution.lower_bound
    least = f"a weight of {bound:,}" if solution._weighted else count(int(bound), "item")
    proven = f"Proven: every answer removes at least {least}{condition}"
    if solution.status == Status.CERTIFIED:
        # Rounded up, so that the figure printed is still true.
        factor = math.ceil(100 * Fraction(solution.weight) / Fraction(bound)) / 100
        proven += f", so this one is within {factor:g} times the best possible"
    return (
        f"{proven} ({solution.status}). A better answer may exist; "
        "the exact method, given time, settles that."
    )


def _list_order(solution: Solution, limit: int | None, see_all: str) -> Iterator[str]:
    heading = "Ranking, best first. No item here is beaten by one below it."
    if solution._tournament.undecided:
        heading += " Where a pair is undecided, the order between the two may be arbitrary."
    yield _wrap(heading)
    shown = solution.order[:limit]
    for place, label in enumerate(shown, 1):
        yield f"  {place:>{len(str(len(shown)))}}. {_with_record(solution, label)}"
    yield from _note_cut(len(solution.order) - len(shown), see_all)


def _list_removed(solution: Solution, limit: int | None, see_all: str) -> Iterator[str]:
    yield _wrap(
        "Removed for inconsistent results, which need not be poor ones. Under each is a cycle "
        'that keeps it out; "a > b" means that a beats b.'
    )
    shown = _removed_with_gaps(solution)[:limit]
    longest = None if limit is None else max(limit, _LEAST_CYCLE)
    for label, gap in shown:
        place = f"after no. {gap}" if gap else "at the top"
        yield f"  {_with_record(solution, label)} fits {place}"
        yield f"      {cycle_text(solution.explain(label), longest)}"
    yield from _note_cut(len(solution.removed) - len(shown), see_all)


def _with_record(solution: Solution, label: Hashable) -> str:
    """The record against all items shows how much evidence a place rests on."""
    rows, item = solution._tournament._rows, solution._tournament._positions[label]
    wins = np.bitwise_count(rows[item]).sum()
    losses = np.count_nonzero(rows[:, item // 64] >> item % 64 & 1)
    return f"{printable(label)} (beats {wins:,}, loses to {losses:,})"


def _removed_with_gaps(solution: Solution) -> list[tuple[Hashable, int]]:
    """Each removed item, in ranking order, with the number of kept items above it."""
    removed = set(solution.removed)
    ranked = [(label, above) for above, label in enumerate(solution.ranking) if label in removed]
    return [(label, above - earlier) for earlier, (label, above) in enumerate(ranked)]


def _note_cut(hidden: int, see_all: str) -> Iterator[str]:
    if hidden:
        yield f"  ... and {hidden:,} more; {see_all} shows them all"
