"""Each kind of piece of the fallback on its own, against brute force and the checker."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from oracles import optimum, random_beats, random_weights, small_cases

import tfvs
from tfvs._backend.protocol import Plan
from tfvs._backend.pure.bounds.blocks import pack_blocks
from tfvs._backend.pure.bounds.cycles import pack_cycles
from tfvs._backend.pure.bounds.packing import Packing
from tfvs._backend.pure.bounds.pairs import pack_pair_groups
from tfvs._backend.pure.bounds.triples import pack_triple_groups
from tfvs._backend.pure.matrix.graph import Graph
from tfvs._backend.pure.run import Run


@pytest.mark.parametrize("undecided", [False, True])
@pytest.mark.parametrize(
    "pack", [pack_cycles, pack_pair_groups, partial(pack_blocks, near=3, spread=3)]
)
def test_a_packing_never_exceeds_the_optimum(pack, undecided):
    total = 0
    for beats, weights in small_cases(40, undecided=undecided):
        tournament = tfvs.Tournament.from_matrix(beats)
        packing = Packing(Graph(tournament._rows, weights))
        pack(Run(Plan()), packing)
        certificate = tfvs.Certificate(tuple(tfvs.Piece(*piece) for piece in packing.pieces))
        solution = replace(tfvs.solve(tournament, weights), certificate=certificate)
        assert (
            tfvs.verify(tournament, solution, weights) == packing.bound <= optimum(beats, weights)
        )
        total += packing.bound
    assert total > 0


@pytest.mark.parametrize("undecided", [0, 0.03])
@pytest.mark.parametrize(
    "pack", [pack_pair_groups, pack_triple_groups, partial(pack_blocks, near=40, spread=40)]
)
def test_a_large_packing_passes_the_checker(pack, undecided):
    beats, weights = random_beats(260, 2, upsets=0.07, undecided=undecided), random_weights(260, 2)
    by_score = np.argsort(-beats.sum(axis=1))
    tournament = tfvs.Tournament.from_matrix(beats[np.ix_(by_score, by_score)])
    packing = Packing(Graph(tournament._rows, weights))
    pack(Run(Plan()), packing)
    certificate = tfvs.Certificate(tuple(tfvs.Piece(*piece) for piece in packing.pieces))
    solution = replace(tfvs.solve(tournament, weights, time_limit=0), certificate=certificate)
    assert tfvs.verify(tournament, solution, weights) == packing.bound > 0


def test_a_block_that_is_not_solved_in_time_is_left_out(monkeypatch):
    monkeypatch.setattr("tfvs._backend.pure.bounds.blocks.BLOCK_STEPS", 10)
    packing = Packing(Graph(tfvs.generate.uniform(32)._rows))
    pack_blocks(Run(Plan()), packing, near=32)
    assert (packing.pieces, packing.bound) == ([], 0)
