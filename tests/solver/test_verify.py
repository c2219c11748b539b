"""The checker accepts what is true, and nothing else."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from oracles import (
    circulant,
    is_acyclic,
    optimum,
    optimum_by_leaders,
    random_beats,
    random_weights,
    small_cases,
)

import tfvs
from tfvs import Certificate, Piece, VerificationError

BEATS, WEIGHTS = random_beats(40, 0), random_weights(40, 2)
TRIANGLE = circulant(3, [1])


@pytest.fixture
def solution(backend):
    return tfvs.solve(BEATS, WEIGHTS, method="deterministic", certificate=True)


def proven_by(beats, *pieces, weights=None, **fields):
    certificate = Certificate(pieces, **fields)
    return tfvs.verify(beats, replace(tfvs.solve(beats, weights), certificate=certificate), weights)


def test_a_certificate_proves_half_the_weight(solution):
    assert solution.weight <= 2 * tfvs.verify(BEATS, solution, WEIGHTS) <= 2 * solution.lower_bound


def test_no_certificate_proves_zero(backend):
    solution = tfvs.solve(TRIANGLE)
    assert solution.certificate is None
    assert tfvs.verify(TRIANGLE, solution) == 0


@pytest.mark.parametrize(
    ("doctor", "fault"),
    [
        (lambda s: {"order": s.order[::-1]}, "comes after it"),
        (lambda s: {"order": s.order + s.removed[:1], "removed": s.removed[1:]}, "comes after it"),
        (lambda s: {"removed": s.removed[1:]}, "0 times"),
        (lambda s: {"removed": s.removed + s.order[:1]}, "2 times"),
        (lambda s: {"removed": (*s.removed, [])}, "not an item"),
        (lambda s: {"weight": s.weight - 1}, "removed items weigh"),
        (lambda s: {"weight": s.weight + 1}, "removed items weigh"),
        (lambda s: {"weight": str(s.weight)}, "not a number"),
        (lambda s: {"lower_bound": s.weight + 1}, "lower bound"),
        (lambda s: {"lower_bound": -1, "status": "feasible"}, "not within"),
        (lambda s: {"lower_bound": float("nan")}, "lower bound"),
        (lambda s: {"lower_bound": s.weight - 1, "status": "optimal"}, "make it 'optimal'"),
        (lambda s: {"lower_bound": 1, "status": "certified"}, "make it 'certified'"),
        (lambda s: {"status": "perfect"}, "make it 'perfect'"),
        (lambda s: {"certificate": replace(s.certificate, keep=s.removed)}, "was removed"),
        (lambda s: {"certificate": replace(s.certificate, scale=Fraction(101))}, "exceed"),
        (lambda s: {"certificate": replace(s.certificate, scale=-1)}, "scale"),
    ],
)
def test_a_doctored_solution_is_rejected(doctor, fault):
    solution = tfvs.solve(BEATS, WEIGHTS, certificate=True)
    with pytest.raises(VerificationError, match=fault):
        tfvs.verify(BEATS, replace(solution, **doctor(solution)), WEIGHTS)


def test_any_overstated_piece_is_rejected(solution):
    for piece in solution.certificate.pieces:
        certificate = Certificate((replace(piece, cost=piece.cost + 1),))
        with pytest.raises(VerificationError, match="claims a cost"):
            tfvs.verify(BEATS, replace(solution, certificate=certificate), WEIGHTS)


def test_an_overspent_item_is_rejected(solution):
    certificate = Certificate(solution.certificate.pieces * 2)
    with pytest.raises(VerificationError, match="exceed its weight"):
        tfvs.verify(BEATS, replace(solution, certificate=certificate), WEIGHTS)


def test_another_tournaments_certificate_is_rejected(solution):
    with pytest.raises(VerificationError, match="claims a cost"):
        proven_by(random_beats(40, 1, upsets=0.05), *solution.certificate.pieces, weights=WEIGHTS)


@pytest.mark.parametrize(
    ("piece", "fault"),
    [
        (Piece("cycle", (), (), 1), "needs members"),
        (Piece("cycle", (0, 1, 2), (1, 1), 1), "one share each"),
        (Piece("cycle", (0,), (1,), 1), "claims"),
        (Piece("cycle", (2, 1, 0), (1, 1, 1), 1), "claims"),
        (Piece("cycle", (0, 1, 2), (1, 1, 0), 1), "claims"),
        (Piece("cycle", (0, 1, 2), (-1, -1, -1), 0), "negative"),
        (Piece("cycle", (0, 1, 2), (1.0, 1.0, 1.0), 1), "not an integer"),
        (Piece("cycle", (0, 1, 3), (1, 1, 1), 1), "not an item"),
        (Piece("block", (0, 1, 2, 0), (0, 1, 1, 1), 1), "repeats"),
        (Piece("block", (0,) * 33, (0,) * 33, 0), "limit is 32"),
        (Piece("pairs", (0, 1, 2), (1, 1, 1), 1), "odd"),
        (Piece("triples", (0, 1, 2, 0), (0,) * 4, 0), "left over"),
        (Piece("clique", (0, 1, 2), (1, 1, 1), 1), "unknown kind"),
    ],
)
def test_a_malformed_piece_is_rejected(piece, fault):
    with pytest.raises(VerificationError, match=fault):
        proven_by(TRIANGLE, piece)


def test_two_pairs_count_exactly_when_they_hold_a_cycle():
    piece = Piece("pairs", (0, 1, 2, 3), (1, 1, 1, 1), 1)
    for seed in range(300):
        beats = random_beats(4, seed, undecided=0.1)
        if optimum(beats):
            assert proven_by(beats, piece) == 1
        else:
            with pytest.raises(VerificationError, match="claims"):
                proven_by(beats, piece)


def test_a_block_is_worth_exactly_its_optimum():
    small = [*small_cases(60), *small_cases(60, undecided=True)]
    full = [(random_beats(32, seed), random_weights(32, seed)) for seed in range(4)]
    for beats, weights in small + full:
        best = (optimum if len(beats) < 32 else optimum_by_leaders)(beats, weights)
        piece = Piece("block", tuple(range(len(beats))), tuple(weights), best)
        assert proven_by(beats, piece, weights=weights) == best
        with pytest.raises(VerificationError, match=f"but proves {best}"):
            proven_by(beats, replace(piece, cost=best + 1), weights=weights)


def test_shares_are_checked_exactly_and_the_bound_is_rounded_down():
    piece, weights = Piece("cycle", (0, 1, 2), (1, 1, 1), 1), [0.1] * 3
    assert proven_by(TRIANGLE, piece, weights=weights, scale=Fraction(1, 10)) == np.nextafter(
        0.1, 0
    )
    with pytest.raises(VerificationError, match="exceed"):
        proven_by(TRIANGLE, piece, weights=weights, scale=Fraction(0.1) + Fraction(1, 10**30))


def upset_tuples(count, width):
    """An order in `width` layers, where the items at one place of each layer are upsets."""
    place = np.arange(count * width)
    forward, same_tuple = place[:, None] < place, place[:, None] % count == place % count
    members = place.reshape(width, count)[::-1].T.ravel()
    return np.where(same_tuple, forward.T, forward), tuple(members.tolist())


def most_accepted(beats, kind, members, shares, weights):
    """The checker names what a piece proves when it refuses a higher claim."""
    with pytest.raises(VerificationError, match="but proves") as refusal:
        proven_by(beats, Piece(kind, members, shares, sum(shares) + 1), weights=weights)
    cost = int(str(refusal.value).split()[-1])
    assert proven_by(beats, Piece(kind, members, shares, cost), weights=weights) == cost
    return cost


@pytest.mark.parametrize(("kind", "width", "cost"), [("pairs", 2, 8), ("triples", 3, 11)])
def test_a_group_is_worth_what_its_formula_says(kind, width, cost):
    beats, members = upset_tuples(4, width)
    for position in range(width):  # Each tuple counts with its least share.
        shares = np.full((4, width), 9)
        shares[:, position] = 3, 5, 1, 4
        found = most_accepted(
            beats, kind, members, tuple(shares.ravel().tolist()), [9] * len(beats)
        )
        assert found == cost


@pytest.mark.parametrize(("kind", "width"), [("pairs", 2), ("triples", 3)])
def test_no_group_proves_more_than_the_optimum(kind, width):
    """With a few results changed, uneven shares, and now and then an item named twice."""
    rng, proving = np.random.default_rng(0), 0
    for seed in range(300):
        beats, members = upset_tuples(2 + seed % 3, width)
        n, members = len(beats), np.array(members)
        for a, b in rng.integers(n, size=(seed % 5, 2)):
            beats[a, b], beats[b, a] = False, a != b and rng.random() < 0.5
        if seed % 7 == 0:
            members[rng.integers(n)] = rng.integers(n)
        shares = rng.integers(3 if seed % 2 else 9, 10, n)
        weights = np.bincount(members, shares, n).astype(int).tolist()
        cost = most_accepted(beats, kind, tuple(members.tolist()), tuple(shares.tolist()), weights)
        assert cost <= optimum(beats, weights)
        proving += cost > 0
    assert 60 < proving < 280


@pytest.mark.parametrize("positions", [(0, 1), (1, 2), (0, 2)])
def test_triples_need_a_group_of_pairs_in_each_two_positions(positions):
    beats, members = upset_tuples(4, 3)
    x, y, u, v = (members[start + position] for start in (0, 9) for position in positions)
    beats[y, u] = beats[v, x] = False
    assert most_accepted(beats, "triples", members, (1,) * 12, None) == 0


@pytest.mark.parametrize("spoilt", [(0, 1), (0, 299), (255, 256), (256, 257), (298, 299)])
def test_any_two_pairs_of_a_large_group_are_checked(spoilt):
    beats, members = upset_tuples(300, 2)
    solution = tfvs.solve(beats, time_limit=0)
    claimed = replace(
        solution, certificate=Certificate((Piece("pairs", members, (1,) * 600, 299),))
    )
    assert tfvs.verify(beats, claimed) == 299
    one, other = spoilt
    beats[one, 300 + other] = beats[other, 300 + one] = False
    with pytest.raises(VerificationError, match="but proves 0"):
        tfvs.verify(
            beats, replace(tfvs.solve(beats, time_limit=0), certificate=claimed.certificate)
        )


@pytest.mark.parametrize("undecided", [False, True])
def test_an_answer_passes_exactly_when_it_is_minimal(undecided):
    rng, outcomes = np.random.default_rng(0), set()
    for beats, _ in small_cases(150, undecided=undecided):
        solution = tfvs.solve(beats)
        dropped = tuple(item for item in solution.order if rng.random() < 0.1)
        order = tuple(item for item in solution.order if item not in dropped)
        removed = solution.removed + dropped
        claimed = replace(
            solution, order=order, removed=removed, weight=len(removed), status="feasible"
        )
        needless = [item for item in removed if is_acyclic(beats, (*order, item))]
        outcomes.add(bool(needless))
        if needless:
            with pytest.raises(
                VerificationError, match=f"^{needless[0]} was removed, but closes no"
            ):
                tfvs.verify(beats, claimed)
        else:
            assert tfvs.verify(beats, claimed) == 0
    assert outcomes == {False, True}


def test_a_long_cycle_makes_a_removal_needed():
    beats = circulant(200, [1])
    solution = tfvs.solve(beats)
    assert tfvs.verify(beats, solution) == 0
    beats[solution.order[100], solution.order[101]] = False
    with pytest.raises(VerificationError, match="closes no cycle"):
        tfvs.verify(beats, solution)


def test_only_the_items_in_keep_may_be_overspent():
    solution = tfvs.solve(TRIANGLE, keep=[0, 1])
    true, false = (
        replace(
            solution,
            certificate=Certificate(
                (Piece("cycle", (0, 1, 2), (5, 5, share), share),), keep=(0, 1)
            ),
        )
        for share in (1, 2)
    )
    assert tfvs.verify(TRIANGLE, true) == 1
    with pytest.raises(VerificationError, match="shares of 2 exceed"):
        tfvs.verify(TRIANGLE, false)


@pytest.mark.parametrize("place", range(3))
def test_a_false_piece_is_found_among_true_ones(place):
    pieces = [Piece("cycle", (0, 1, 2), (1, 1, 1), 1 + (i == place)) for i in range(3)]
    with pytest.raises(VerificationError, match=f"piece {place} .* claims"):
        proven_by(TRIANGLE, *pieces, weights=[3] * 3)


def test_a_float_weight_may_be_off_by_one_rounding_and_no_more():
    solution = replace(tfvs.solve(TRIANGLE, [0.1] * 3), lower_bound=0.0, status="feasible")
    below = float(np.nextafter(0.1, 0))
    assert tfvs.verify(TRIANGLE, replace(solution, weight=below), [0.1] * 3) == 0
    with pytest.raises(VerificationError, match="removed items weigh"):
        tfvs.verify(TRIANGLE, replace(solution, weight=float(np.nextafter(below, 0))), [0.1] * 3)
