"""The checker accepts what is true, and nothing else."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from oracles import (
    circulant,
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
        (lambda s: {"weight": str(s.weight)}, "not a number"),
        (lambda s: {"lower_bound": s.weight + 1}, "lower bound"),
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
        (Piece("clique", (0, 1, 2), (1, 1, 1), 1), "unknown kind"),
    ],
)
def test_a_malformed_piece_is_rejected(piece, fault):
    with pytest.raises(VerificationError, match=fault):
        proven_by(TRIANGLE, piece)


def test_two_pairs_count_exactly_when_they_hold_a_cycle():
    piece = Piece("pairs", (0, 1, 2, 3), (1, 1, 1, 1), 1)
    for seed in range(60):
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
