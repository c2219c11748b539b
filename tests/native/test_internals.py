"""Parts of the C core on their own, through probe.c."""

import ctypes
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from oracles import optimum, random_beats, random_weights, small_cases
from scipy.sparse.csgraph import connected_components

import tfvs
from tfvs import _core
from tfvs._backend import protocol
from tfvs._backend.pure.pivot.recursion import tuning_for

HERE = Path(__file__).parent
KINDS = ("cycle", "block", "pairs", "triples")


@pytest.fixture(scope="module")
def probe(tmp_path_factory):
    if not shutil.which("cc"):
        pytest.skip("needs a C compiler")
    library, sources = tmp_path_factory.mktemp("probe") / "probe.so", HERE.parents[1] / "csrc"
    flags = ["-std=gnu11", "-shared", "-fPIC", "-pthread", "-DTFVS_SANITIZE", f"-I{sources}"]
    subprocess.run(["cc", *flags, HERE / "probe.c", "-o", library, "-lm"], check=True)
    loaded = ctypes.CDLL(library)
    loaded.probe_tuned_failure.restype = ctypes.c_double
    loaded.probe_collision.restype = ctypes.c_bool
    return loaded


def call(function, beats, weights, argument):
    rows, out = _core.pack(np.ascontiguousarray(beats)), np.zeros(1000 * len(beats), np.int64)
    function(len(beats), rows.ctypes, np.array(weights, np.int64).ctypes, argument, out.ctypes)
    return out


def packed_by(probe, recipe, beats, weights):
    out, pieces = call(probe.probe_recipe, beats, weights, recipe), []
    rest = out[2 : 2 + out[1]].tolist()
    while rest:
        (kind, cost, size), rest = rest[:3], rest[3:]
        body, rest = rest[: 2 * size], rest[2 * size :]
        pieces.append(tfvs.Piece(KINDS[kind], tuple(body[::2]), tuple(body[1::2]), cost))
    return out[0], tuple(pieces)


def recipes(probe):
    return range(ctypes.c_int.in_dll(probe, "probe_recipes").value)


def test_the_tuned_constants_carry_success_upward_at_every_size(probe):
    failure = Fraction(probe.probe_tuned_failure())
    exactly = ctypes.c_int.in_dll(probe, "probe_solved_exactly").value
    assert (failure, exactly) == (protocol.TUNED_FAILURE, protocol.SOLVED_EXACTLY)
    for n in [*range(exactly + 1, 2000), 10**4, 10**5, 10**6]:
        probe.probe_tuning(n, tuning := (ctypes.c_int * 4)())
        dropped, most_degree, rounds, smaller_side_runs = tuning
        assert tuple(tuning) == tuning_for(n, shortcuts=True)
        assert dropped >= 1
        # Lemma 3 covers an optimum that removes n / 2 + dropped, so the pivots face at most:
        removed = (n + 1) // 2 + dropped - 1
        # Of the chain that it keeps, only the two ends can fail the degree filter.
        central = n - removed - 2 * (n - 1 - most_degree)
        good_pivot = Fraction(central, central + removed)
        good_round = good_pivot * (1 - failure) * (1 - failure**smaller_side_runs)
        assert (1 - good_round) ** rounds <= failure


@pytest.mark.parametrize("runs", [1, 3])
@pytest.mark.parametrize("share", [1, 0.99, 0.5, 0.29, 0.001])
def test_components_share_the_chance_of_failure(probe, runs, share):
    repeats, failure = probe.probe_repeats(runs, ctypes.c_double(share)), protocol.TUNED_FAILURE
    assert failure**repeats <= share * failure**runs < failure ** (repeats - 1)


@pytest.mark.parametrize(
    ("words", "low", "high", "same"),
    [
        ((0, 5, 9), 1, 3, True),
        ((0, 4, 9), 1, 3, False),
        ((0, 5, 8), 1, 3, False),
        ((0, 5, 9), 1, 2, False),
        ((5, 9, 0), 0, 2, False),
    ],
)
def test_the_memo_tells_sets_apart_whose_hashes_collide(probe, words, low, high, same):
    assert probe.probe_collision(np.array(words, np.uint64).ctypes, low, high) == same


@pytest.mark.parametrize("steps", [250, 400, 700, 1200])
def test_windows_never_add_up_to_more_than_the_optimum(probe, steps):
    split = 0
    for beats, weights in small_cases(60):
        bound, windows = call(probe.probe_windows, beats, weights, steps)[:2]
        assert bound <= optimum(beats, weights)
        split += bound > 0 and windows > 1
    assert split >= 5


@pytest.mark.parametrize("steps", range(200, 1500, 50))
def test_no_item_is_in_two_windows(probe, steps):
    """Each triangle has one light item, which is also the light item of the next or the last."""
    beats, weights = np.triu(np.ones((50, 50), bool), 1), [100, 100, 1, 100, 100] * 10
    for light in range(2, 50, 5):
        for top in (light - 2, light):
            beats[top, top + 2], beats[top + 2, top] = False, True
    assert call(probe.probe_windows, beats, weights, steps)[0] <= 10


@pytest.mark.parametrize("undecided", [False, True])
def test_no_recipe_exceeds_the_optimum(probe, undecided):
    for beats, weights in small_cases(20, undecided=undecided):
        best = optimum(beats, weights)
        assert max(packed_by(probe, recipe, beats, weights)[0] for recipe in recipes(probe)) == best


@pytest.mark.parametrize(("undecided", "seed"), [(0, 0), (0, 2), (0.03, 0)])
def test_every_recipe_passes_the_checker(probe, undecided, seed):
    beats = random_beats(260, seed, upsets=0.07, undecided=undecided)
    by_score = np.argsort(-beats.sum(axis=1))
    beats, weights = beats[np.ix_(by_score, by_score)], random_weights(260, seed)
    solution, kinds = tfvs.solve(beats, weights, time_limit=0), set()
    for recipe in recipes(probe):
        bound, pieces = packed_by(probe, recipe, beats, weights)
        claimed = replace(solution, certificate=tfvs.Certificate(pieces))
        assert tfvs.verify(beats, claimed, weights) == bound
        kinds |= {piece.kind for piece in pieces}
    assert kinds >= {"block", "triples"}


@pytest.mark.parametrize(("n", "kept", "undecided"), [(12, 4, 0.4), (70, 30, 0.9), (150, 70, 0.96)])
@pytest.mark.parametrize("seed", range(5))
def test_keeping_a_chain_turns_the_paths_through_it_into_arcs(probe, n, kept, undecided, seed):
    beats, weights = random_beats(n, seed, undecided=undecided), random_weights(n, seed)
    place = np.random.default_rng(seed).permutation(kept)
    beats[:kept, :kept] &= place[:, None] < place
    paths = beats.copy()
    for through in range(kept):
        paths |= np.outer(paths[:, through], paths[through])
    still_open = ~paths.diagonal() & (np.arange(n) >= kept)
    paths &= np.outer(still_open, still_open)
    rivals = paths & paths.T

    out, words = call(probe.probe_keep_chain, beats, weights, kept), -(-n // 64)
    sets = out[1 : 1 + (1 + 5 * n) * words].reshape(-1, words).view(np.uint8)
    sets = np.unpackbits(sets, axis=1, count=n, bitorder="little")
    assert out[0] == sum(weights[v] for v in range(kept, n) if not still_open[v])
    assert (sets[0] == still_open).all()
    expected = np.stack([paths, paths.T, paths & ~rivals, paths.T & ~rivals, rivals], axis=1)
    assert (sets[1:].reshape(n, 5, n) == expected)[still_open].all()


@pytest.mark.parametrize("n", [40, 64, 130, 380])
@pytest.mark.parametrize("uneven", [False, True])
def test_a_shelf_gives_the_least_of_its_bounds_plus_the_weight_outside(probe, n, uneven):
    for owner in range(0, n, 13):
        sets = random_beats(n, owner, undecided=0.7)
        weights = 2 + uneven * (np.arange(n) % 3)
        least = ((sets[-1] & ~sets[:-1]) @ weights + np.arange(n - 1) % 5).min()
        assert call(probe.probe_shelf, sets, weights, owner)[:2].tolist() == [least, least]


def test_a_kernel_never_removes_more_than_an_optimum_that_is_already_known(probe):
    solved = 0
    for seed in range(150):
        beats, weights = random_beats(8, seed, undecided=0.3), [1 + v * seed % 5 for v in range(8)]
        best = optimum(beats, weights)
        removed = call(probe.probe_kernel, beats, weights, best)[0]
        assert removed <= best
        solved += 0 < removed == best
    assert solved >= 50


def test_an_entry_keeps_every_arc_rising_wherever_the_keys_stand(probe):
    """Item 0 pushes 2, which beats 3 and 4. At one offset, pushing both would put 2 on 1."""
    beats = np.zeros((5, 5), bool)
    beats[[0, 1, 2, 2], [2, 2, 3, 4]] = True
    for offset in range(300):
        keys = call(probe.probe_entry, beats, [9, 2, 3, 4, 4], offset)[:5]
        assert keys[0] > 0
        assert all(keys[a] < keys[b] for a, b in np.argwhere(beats) if min(keys[[a, b]]) > 0)


@pytest.mark.parametrize("undecided", [0.5, 0.999], ids=["by tiles", "arc by arc"])
@pytest.mark.parametrize("count", [33, 128, 450, 700])
def test_a_subgraph_has_the_arcs_among_its_members(probe, undecided, count):
    beats = random_beats(700, count, undecided=undecided)
    weights = np.random.default_rng(count).permutation(700)
    members = np.argsort(weights)[:count]
    part = beats[np.ix_(members, members)]
    rows = [_core.pack(np.ascontiguousarray(matrix)).ravel() for matrix in (part, part.T, beats.T)]
    expected = np.concatenate(rows).view(np.int64)
    found = call(probe.probe_extraction, beats, weights, count)
    assert np.array_equal(found[: len(expected)], expected)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("undecided", [0.9, 0.97, 0.995])
@pytest.mark.parametrize("path", [0, 1, -1], ids=["no path", "path down", "path up"])
def test_lists_put_back_each_vertex_that_closes_no_cycle(probe, seed, undecided, path):
    """Each vertex of a path halves the free keys at its end, so they run out."""
    n, kept = 250, []
    beats = random_beats(n, seed, undecided=undecided)
    if path:
        beats = (beats | np.eye(n, k=path, dtype=bool)) & ~np.eye(n, k=-path, dtype=bool)
        beats[:100, :100] = np.eye(100, k=path)
    for v in range(n):
        with_v = np.ix_([*kept, v], [*kept, v])
        if connected_components(beats[with_v], connection="strong")[0] > len(kept):
            kept.append(v)
    length, *chain = call(probe.probe_restore, beats, [1] * n, n)[: len(kept) + 1]
    assert (length, sorted(chain)) == (len(kept), kept)
    assert not np.tril(beats[np.ix_(chain, chain)]).any()
