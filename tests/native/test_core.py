"""What only the compiled core has: wide rows, neighbour lists, threads and its own memory."""

import itertools
import threading

import numpy as np
import pytest
from oracles import METHODS, audit, random_beats, random_weights

import tfvs
from tfvs import _core
from tfvs._backend.protocol import Plan, Technique

CHAIN_ALONE = Technique.BRANCH_SEARCH | Technique.LOCAL_SEARCH | Technique.BOUNDS
BRANCH_ALONE = Technique.CHAIN_SEARCH | Technique.LOCAL_SEARCH | Technique.BOUNDS
REACH = 4


def run(beats, weights=None, **plan):
    outcome = _core.solve(_core.pack(np.ascontiguousarray(beats)), weights, Plan(**plan))
    assert not np.tril(beats[np.ix_(outcome.order, outcome.order)]).any()
    assert sorted(outcome.order + outcome.removed) == list(range(len(beats)))
    assert outcome.weight == sum(weights[v] if weights else 1 for v in outcome.removed)
    return outcome


def banded(n, seed, undecided=0.0):
    """One long ranking whose upsets and undecided pairs span at most REACH places."""
    rng = np.random.default_rng(seed)
    distance = np.arange(n) - np.arange(n)[:, None]
    near = (distance > 0) & (distance <= REACH)
    upset = near & (rng.random((n, n)) < 0.4)
    beats = ((distance > 0) & ~upset) | upset.T
    gaps = near & (rng.random((n, n)) < undecided)
    return beats & ~gaps & ~gaps.T


def banded_optimum(beats, weights):
    """No triangle spans more than 2 * REACH places, so only the latest kept items matter."""
    arcs, least = beats.tolist(), {(): 0}
    for v, weight in enumerate(weights):
        following = {}
        for kept, cost in least.items():
            recent = tuple(u for u in kept if v - u <= 2 * REACH)
            options = [(recent, cost + weight)]
            if not any(
                arcs[v][a] and arcs[a][b] and arcs[b][v]
                for a, b in itertools.permutations(recent, 2)
            ):
                options.append(((*recent, v), cost))
            for state, total in options:
                following[state] = min(total, following.get(state, total))
        least = following
    return min(least.values())


@pytest.mark.parametrize("n", [63, 65, 128, 191, 256, 257, 320, 450])
@pytest.mark.parametrize("seed", range(4))
def test_chain_search_at_every_width(n, seed):
    beats, weights = banded(n, seed), random_weights(n, seed)
    # One free upset from end to end makes a single component, and changes no optimum.
    beats[0, -1], beats[-1, 0], weights[-1] = False, True, 0
    best = banded_optimum(beats[:-1, :-1], weights[:-1])
    for memory_limit in (256 << 20, 200_000):
        found = run(beats, weights, method="exact", disabled=CHAIN_ALONE, memory_limit=memory_limit)
        assert found.weight == found.lower_bound == best


@pytest.mark.parametrize("seed", range(8))
def test_the_engines_agree_on_long_rankings_with_undecided_pairs(seed):
    beats, weights = banded(300, seed, undecided=0.2), random_weights(300, seed)
    beats[0, -1], beats[-1, 0], weights[-1] = False, True, 0
    chain = run(beats, weights, method="exact", disabled=CHAIN_ALONE)
    branch = run(beats, weights, method="exact", disabled=BRANCH_ALONE)
    assert chain.weight == chain.lower_bound == branch.weight == branch.lower_bound


@pytest.mark.parametrize("seed", range(4))
def test_local_search_alone_solves_a_long_ranking(seed):
    beats, weights = banded(400, seed), random_weights(400, seed)
    engines = Technique.CHAIN_SEARCH | Technique.BRANCH_SEARCH | Technique.LAST_RESORT
    found = run(beats, weights, disabled=engines)
    assert found.lower_bound <= banded_optimum(beats, weights) == found.weight


@pytest.mark.parametrize("seed", range(4))
def test_the_window_bound_passes_the_certificate_but_not_the_optimum(seed):
    beats, weights = random_beats(75, seed), random_weights(75, seed)
    plan = {"method": "exact", "disabled": Technique.CHAIN_SEARCH, "certificate": True}
    found = run(beats, weights, stop_at_poll=60_000, **plan)
    best = run(beats, weights, method="exact").weight
    assert sum(piece.cost for piece in found.pieces) < found.lower_bound <= best


@pytest.mark.parametrize(
    ("n", "upsets", "undecided", "kind"),
    [
        (700, 0.5, 0, "block"),
        (2500, 0.004, 0, "pairs"),
        (1500, 0.03, 0, "triples"),
        (700, 0.5, 0.993, "cycle"),
    ],
)
def test_each_kind_of_piece_is_made_and_holds(n, upsets, undecided, kind):
    beats = random_beats(n, 1, upsets=upsets, undecided=undecided)
    weights = random_weights(n, 3)
    solution = tfvs.solve(beats, weights, certificate=True, backend="native")
    audit(beats, weights, solution)
    assert kind in {piece.kind for piece in solution.certificate.pieces}
    assert solution.weight <= 2 * tfvs.verify(beats, solution, weights)


@pytest.mark.parametrize("seed", range(8))
def test_sparse_local_search_comes_close_to_the_optimum(seed):
    beats, weights = random_beats(120, seed, undecided=0.955), random_weights(120, seed)
    best = run(beats, weights, method="exact", disabled=BRANCH_ALONE).weight
    found = run(beats, weights, disabled=Technique.CHAIN_SEARCH | Technique.BRANCH_SEARCH)
    assert found.lower_bound <= best <= found.weight <= 1.03 * best


@pytest.mark.parametrize("threads", [2, 5])
@pytest.mark.parametrize("seed", range(4))
def test_threads_prove_the_same_optimum(threads, seed):
    beats, weights = random_beats(85, seed), random_weights(85, seed)
    found = run(beats, weights, method="exact", threads=threads)
    assert found.weight == found.lower_bound == run(beats, weights, method="exact").weight


def test_a_deep_search_fits_a_small_stack():
    beats = np.triu(np.ones((6000, 6000), bool), 1)
    for v in range(0, 5998, 2):
        beats[v, v + 2], beats[v + 2, v] = False, True
    outcomes = []
    usual = threading.stack_size(128 << 10)
    try:
        worker = threading.Thread(
            target=lambda: outcomes.append(run(beats, method="exact", disabled=CHAIN_ALONE))
        )
        worker.start()
    finally:
        threading.stack_size(usual)
    worker.join()
    # The 2,999 triangles form a path, and a shared corner breaks two of them.
    assert outcomes[0].weight == outcomes[0].lower_bound == 1500


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("method", METHODS)
def test_a_failed_allocation_is_a_memory_error(method, threads):
    beats = random_beats(70, 0, upsets=0.05)
    plan = {"method": method, "threads": threads, "certificate": True}
    failures, k = 0, 1
    while True:
        try:
            last = run(beats, fail_allocation=k, **plan)
        except MemoryError:
            failures, k = failures + 1, k + 1 + k // 10
        else:
            break
    assert failures >= 10
    assert last.weight == run(beats, **plan).weight
