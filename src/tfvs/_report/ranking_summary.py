"""A ranking in plain words."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tfvs._common.text import count, printable
from tfvs._report.prose import describe_gap, describe_input, list_order, note_cut, wrap
from tfvs._report.ranking_upsets import upset_places
from tfvs.tournament import Tournament


class RankingFacts(NamedTuple):
    """What the summary tells of a `Ranking`, whose members these are."""

    tournament: Tournament
    order: tuple[Any, ...]
    weight: int | float
    lower_bound: int | float
    status: str
    weighted: bool


def summarise_ranking(facts: RankingFacts, limit: int | None, see_all: str) -> str:
    """Each list is cut to `limit` entries."""
    tournament = facts.tournament
    if not len(tournament):
        return "There are no items to rank."
    total, longest = _longest_upsets(facts, limit)
    heading = "Ranking, best first."
    if tournament.undecided:
        heading += " Where the results leave a choice, the items' records decide."
    sections = [
        [wrap(describe_input(tournament))],
        map(wrap, _describe_answer(facts, total)),
        [wrap(heading), *list_order(tournament, facts.order, limit, see_all)],
    ]
    if total:
        sections.append([*_list_upsets(facts, longest), *note_cut(total - len(longest), see_all)])
    return "\n\n".join(map("\n".join, sections))


def _longest_upsets(facts: RankingFacts, limit: int | None) -> tuple[int, NDArray[np.intp]]:
    """How many there are, and the places of those that span the most, an upset a row."""
    total, longest = 0, np.zeros((0, 2), np.intp)
    for places in upset_places(facts.tournament, facts.order):
        total += places.shape[1]
        longest = np.concatenate([longest, places.T])
        longest = longest[np.argsort(longest[:, 1] - longest[:, 0], kind="stable")[:limit]]
    return total, longest


def _describe_answer(facts: RankingFacts, upsets: int) -> Iterator[str]:
    if not upsets:
        yield "The results hold no cycle, so this ranking agrees with all of them (optimal)."
        return
    margin = f", with a total margin of {facts.weight:,}" if facts.weighted else ""
    yield (
        "The results go round in cycles, so no ranking agrees with all of them. "
        f"This one contradicts {count(upsets, 'pair')}{margin}."
    )
    bound = facts.lower_bound
    if facts.status == "optimal":
        less = "a smaller total margin" if facts.weighted else "fewer pairs"
        yield f"Proven optimal: no ranking contradicts {less}. Others may be equally good."
    else:
        least = f"a total margin of {bound:,}" if facts.weighted else count(int(bound), "pair")
        proven = f"Proven: every ranking contradicts at least {least}"
        yield describe_gap(proven, facts.weight, bound, facts.status)


def _list_upsets(facts: RankingFacts, places: NDArray[np.intp]) -> Iterator[str]:
    yield "Upsets, those across the most places first."
    for winner, loser in places.tolist():
        one, other = facts.order[winner], facts.order[loser]
        line = f"  {printable(one)} (no. {winner + 1}) beats {printable(other)} (no. {loser + 1})"
        if facts.weighted:
            line += ", {:,} to {:,}".format(*facts.tournament.votes(one, other))
        yield line
