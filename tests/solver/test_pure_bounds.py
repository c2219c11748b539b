"""Each kind of piece of the fallback on its own, against brute force and the checker."""

from dataclasses import replace
from functools import partial

import pytest
from oracles import optimum, small_cases

import tfvs
from tfvs._backend.protocol import Plan
from tfvs._backend.pure.bounds.blocks import pack_blocks
from tfvs._backend.pure.bounds.cycles import pack_cycles
from tfvs._backend.pure.bounds.packing import Packing
from tfvs._backend.pure.bounds.pairs import pack_pair_groups
from tfvs._backend.pure.matrix.graph import Graph
from tfvs._backend.pure.run import Run


@pytest.mark.parametrize("undecided", [False, True])
@pytest.mark.parametrize("pack", [pack_cycles, pack_pair_groups, partial(pack_blocks, pool_size=6)])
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
