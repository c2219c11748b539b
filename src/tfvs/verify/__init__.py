"""An independent check of a solution, from the input alone and in exact arithmetic.

Nothing here is shared with the searches that made the solution. The argument for the bound: an
answer removes shares worth at least `cost` from each piece, and an item's shares sum to at most its
weight, so the answer weighs at least the sum of the costs.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

from tfvs._backend.protocol import BLOCK_LIMIT
from tfvs._common.labels import show
from tfvs.certificate import Certificate, Piece
from tfvs.errors import InputError, VerificationError
from tfvs.solution import Solution, Status, status_of
from tfvs.solve._weights import Weights, check_weights
from tfvs.tournament import Tournament, as_tournament
from tfvs.verify._block import block_optimum


def verify(tournament: Any, solution: Solution, weights: Any = None) -> int | float:
    """Check the answer and its certificate, and return the lower bound that the latter proves.

    That is 0 without a certificate. It can be below `solution.lower_bound`, since a search may
    prove more than it leaves evidence for. It holds for answers that keep `certificate.keep`.

    Raises:
        VerificationError: With the first thing that does not hold.
    """
    if not isinstance(solution, Solution):
        raise InputError(f"verify needs a Solution, not {type(solution).__name__}")
    tournament = as_tournament(tournament)
    exact = check_weights(tournament, weights)
    beats = [int.from_bytes(row.tobytes(), "little") for row in tournament._rows]
    order = _positions(tournament, solution.order, "order")
    removed = _positions(tournament, solution.removed, "removed")
    _check_answer(tournament, beats, order, removed)
    _check_claims(solution, exact, removed)
    proven = Fraction(0)
    if solution.certificate is not None:
        proven = _check_certificate(tournament, beats, exact, solution.certificate, removed)
    return exact.at_most(proven)


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise VerificationError(fault)


def _positions(tournament: Tournament, labels: Iterable[Any], where: str) -> list[int]:
    positions = []
    for label in labels:
        try:
            positions.append(tournament._positions[label])
        except (KeyError, TypeError):
            raise VerificationError(f"{where} names {show(label)}, which is not an item") from None
    return positions


def _check_answer(
    tournament: Tournament, beats: list[int], order: list[int], removed: list[int]
) -> None:
    labels, mentions = tournament.labels, Counter(order + removed)
    for item, label in enumerate(labels):
        if mentions[item] != 1:
            raise VerificationError(
                f"{show(label)} is in order and removed {mentions[item]} times, not once"
            )
    earlier = 0
    for item in order:
        if upsets := beats[item] & earlier:
            loser = labels[upsets.bit_length() - 1]
            raise VerificationError(f"{show(labels[item])} beats {show(loser)} but comes after it")
        earlier |= 1 << item


def _check_claims(solution: Solution, weights: Weights, removed: list[int]) -> None:
    weight, bound = solution.weight, solution.lower_bound
    _require(all(type(x) in (int, float) for x in (weight, bound)), "a figure is not a number")
    actual = weights.nearest(sum(weights.multiples[item] for item in removed))
    # A sum of floats may have been rounded down, where `actual` was rounded up.
    least = math.nextafter(actual, 0) if weights.floats else actual
    _require(
        least <= weight <= actual,
        f"the weight is given as {show(weight)}, but the removed items weigh {actual}",
    )
    _require(0 <= bound <= weight, f"the lower bound {show(bound)} is not within 0 to the weight")
    strongest_first = list(Status)
    supported = status_of(type(actual)(weight), bound)
    _require(
        solution.status in strongest_first[strongest_first.index(supported) :],
        f"weight {weight} and lower bound {bound} do not make it {show(str(solution.status))}",
    )


def _check_certificate(
    tournament: Tournament,
    beats: list[int],
    weights: Weights,
    certificate: Certificate,
    removed: list[int],
) -> Fraction:
    labels, scale = tournament.labels, certificate.scale
    _require(isinstance(scale, int | Fraction) and scale > 0, "the scale is no positive fraction")
    keep = set(_positions(tournament, certificate.keep, "keep"))
    if lost := keep.intersection(removed):
        raise VerificationError(f"{show(labels[min(lost)])} is in keep, but was removed")
    spent: Counter[int] = Counter()
    located = []
    for number, piece in enumerate(certificate.pieces):
        name = f"piece {number}"
        members = _positions(tournament, piece.members, name)
        _check_shape(piece, members, name)
        for item, share in zip(members, piece.shares, strict=True):
            spent[item] += share
        located.append((name, piece, members))
    for item, total in spent.items():
        if item not in keep and total * scale > weights.multiples[item] * weights.unit:
            raise VerificationError(f"the shares of {show(labels[item])} exceed its weight")
    for name, piece, members in located:
        cost = _COSTS[piece.kind](beats, members, piece.shares)
        _require(
            piece.cost <= cost,
            f"{name} ({piece.kind}) claims a cost of {show(piece.cost)}, but proves {show(cost)}",
        )
    return Fraction(scale) * sum(piece.cost for piece in certificate.pieces)


def _check_shape(piece: Piece, members: list[int], name: str) -> None:
    _require(piece.kind in tuple(_COSTS), f"{name} is of the unknown kind {show(piece.kind)}")
    _require(len(members) == len(piece.shares) > 0, f"{name} needs members, with one share each")
    _require(
        all(type(number) is int and number >= 0 for number in (*piece.shares, piece.cost)),
        f"{name} has a share or a cost that is negative or not an integer",
    )
    if piece.kind == "block":
        _require(
            len(members) <= BLOCK_LIMIT,
            f"{name} is a block of {len(members):,} items; the limit is {BLOCK_LIMIT}",
        )
        _require(len(set(members)) == len(members), f"{name} is a block that repeats an item")
    if piece.kind == "pairs":
        _require(len(members) % 2 == 0, f"{name} is a group of pairs with an odd item")


def _cycle_cost(beats: list[int], members: list[int], shares: Sequence[int]) -> int:
    closed = all(beats[members[i - 1]] >> item & 1 for i, item in enumerate(members))
    return min(shares) if closed else 0


def _pairs_cost(beats: list[int], members: list[int], shares: Sequence[int]) -> int:
    pairs = zip(members[::2], members[1::2], strict=True)
    if not all(_holds_cycle(beats, *one, *other) for one, other in combinations(pairs, 2)):
        return 0
    # No two pairs both survive whole, so all but one lose an end.
    least = list(map(min, shares[::2], shares[1::2]))
    return sum(least) - max(least)


def _holds_cycle(beats: list[int], a: int, b: int, c: int, d: int) -> bool:
    if beats[a] >> b & beats[b] >> c & beats[c] >> d & beats[d] >> a & 1:
        return True
    items = list({a, b, c, d})
    return block_optimum(beats, items, [1] * len(items)) > 0


_COSTS = {"cycle": _cycle_cost, "block": block_optimum, "pairs": _pairs_cost}
