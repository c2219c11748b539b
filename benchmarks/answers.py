"""Checks of timed answers, from the input alone and with no matrix of bytes."""

from typing import Any

import numpy as np

import tfvs
from tfvs._backend.protocol import RawSolution

STATUSES = ("feasible", "certified", "optimal")


def check_solution(
    tournament: tfvs.Tournament, weights: Any, solution: tfvs.Solution, at_least: str = "feasible"
) -> None:
    """For items labelled by position."""
    check_answer(tournament, weights, solution)
    assert STATUSES.index(solution.status) >= STATUSES.index(at_least)
    if solution.status == "optimal":
        assert solution.weight == solution.lower_bound
    if solution.status == "certified":
        assert solution.weight <= 2 * solution.lower_bound


def check_answer(
    tournament: tfvs.Tournament, weights: Any, answer: tfvs.Solution | RawSolution
) -> None:
    assert sorted([*answer.order, *answer.removed]) == list(range(len(tournament)))
    above = 0
    for item in answer.order:
        assert not int.from_bytes(tournament._rows[item].tobytes(), "little") & above
        above |= 1 << item
    weight = len(answer.removed) if weights is None else weights[list(answer.removed)].sum()
    assert 0 <= answer.lower_bound <= answer.weight == weight


def checked_weight(beats: np.ndarray, weights: np.ndarray, removed: list[int]) -> int:
    """The weight of a peer's answer, which must leave no cycle."""
    left = np.setdiff1d(np.arange(len(beats)), removed)
    while left.size:
        beaten = beats[np.ix_(left, left)].any(axis=0)
        assert not beaten.all()
        left = left[beaten]
    return int(weights[removed].sum())
