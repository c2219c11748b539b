import pickle
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from input_helpers import arcs_of

from tfvs import InputError, Tournament

SIZES = [0, 1, 2, 7, 8, 63, 64, 65, 257, 513, 600]


def counts(n):
    return np.random.default_rng(n).integers(0, 3, (n, n))


def pack(beats):
    return np.packbits(beats, axis=1, bitorder="little")


@pytest.mark.parametrize("n", SIZES)
@pytest.mark.parametrize(
    "build",
    [
        Tournament.from_matrix,
        lambda m: Tournament.from_matrix(m.tolist()),
        lambda m: Tournament.from_matrix(m / 3),
        lambda m: Tournament.from_matrix((m - m.T).astype(np.int8)),
        lambda m: Tournament.from_matrix(m.astype(">u4")),
        lambda m: Tournament.from_matrix(m > m.T),
        lambda m: Tournament.from_matrix(np.asfortranarray(m >= m.T) & (m != m.T)),
        lambda m: Tournament.from_matrix(np.asfortranarray((m > m.T) | np.eye(len(m), dtype=bool))),
        lambda m: Tournament.from_matrix(np.repeat(m > m.T, 2, axis=1)[:, ::2]),
        lambda m: Tournament.from_matrix(scipy.sparse.coo_array(m)),
        lambda m: Tournament.from_matrix(scipy.sparse.csc_matrix(m > m.T)),
        lambda m: Tournament.from_packed(pack((m > m.T) | np.eye(len(m), dtype=bool))),
    ],
)
def test_every_form_of_a_matrix_gives_the_same_tournament(build, n):
    matrix = counts(n)
    matrix.setflags(write=False)
    tournament = build(matrix)
    undecided = np.argwhere(np.triu(matrix == matrix.T, 1))
    assert np.array_equal(tournament.to_matrix(), matrix > matrix.T)
    assert (len(tournament), tournament.labels) == (n, tuple(range(n)))
    assert tournament.undecided == len(undecided)
    assert tournament._first_undecided() == (tuple(undecided[0]) if len(undecided) else None)


def test_the_first_undecided_pair_may_lie_past_the_first_word():
    beats = np.triu(np.ones((200, 200), bool), 1)
    beats[130, 199] = False
    assert Tournament.from_matrix(beats)._first_undecided() == (130, 199)


@pytest.mark.parametrize(
    "matrix",
    [
        np.array([[0, 2**62 + 1], [2**62, 0]]),
        np.array([[0, 2**64 - 1], [2**64 - 2, 0]], np.uint64),
        np.array([[0, 2**63 - 1], [-(2**63), 0]]),
        [[0.5, 2**53 + 1], [2**53, 0.5]],
        [[0, 10**30 + 1], [10**30, 0]],
        [["X", Fraction(1, 3)], [Decimal("0.3333333333333333333"), None]],
        [[np.nan, np.inf], [1e308, np.nan]],
    ],
)
def test_cells_compare_exactly(matrix):
    assert arcs_of(Tournament.from_matrix(matrix)) == {(0, 1)}


@pytest.mark.parametrize(
    "hide",
    [
        lambda m, gaps: np.where(gaps, np.nan, m),
        lambda m, gaps: np.where(gaps, None, m).tolist(),
        lambda m, gaps: np.ma.masked_array(m, gaps),
        lambda m, gaps: np.ma.masked_array(m > m.T, gaps),
        lambda m, gaps: scipy.sparse.csr_array(np.where(gaps, np.nan, m)),
    ],
)
def test_a_pair_is_missing_on_both_sides_or_neither(hide):
    matrix, gaps = np.triu(np.ones((3, 3), int)), np.zeros((3, 3), bool)
    gaps[2, 0] = True
    with pytest.raises(InputError, match="'c' against 'a' is missing"):
        Tournament.from_matrix(hide(matrix, gaps), list("abc"))
    assert arcs_of(Tournament.from_matrix(hide(matrix, gaps | gaps.T))) == {(0, 1), (1, 2)}


@pytest.mark.parametrize(
    ("matrix", "labels", "message"),
    [
        (np.zeros((2, 3)), None, r"not square.*\(2, 3\)"),
        ([[0, 1], [0]], None, "not square.*row 1"),
        ([1, 2], None, "not square"),
        ("games.csv", None, "tfvs.read"),
        ([[0, "1"], [0, 0]], None, "row 0, column 1 is not a number"),
        (np.eye(2, dtype=complex), None, "complex"),
        (np.ones((2, 2), bool), ["a", "b"], "'a' beats 'b' and 'b' beats 'a'"),
        ([[None, True], [True, None]], None, "opposite"),
        (np.eye(2), ["a"], "1 labels for 2 items"),
        (np.eye(2), ["a", "a"], "'a' is repeated, at positions 0 and 1"),
        (np.eye(2), ["a", []], "label 1 is not hashable"),
        (np.eye(2), {"a", "b"}, "must be a sequence"),
        (np.broadcast_to(False, (100_001, 100_001)), None, "limit is 100,000"),
    ],
)
def test_a_bad_matrix_is_refused(matrix, labels, message):
    with pytest.raises(InputError, match=message):
        Tournament.from_matrix(matrix, labels)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (np.zeros((9, 1), np.uint8), "2 bytes each"),
        (np.zeros((3, 1)), "bytes"),
        ([[256], [0]], "0 to 255"),
        (np.packbits(np.eye(3, k=1, dtype=bool), axis=1), "bitorder"),
        ([[2], [1]], "opposite"),
    ],
)
def test_bad_packed_rows_are_refused(rows, message):
    with pytest.raises(InputError, match=message):
        Tournament.from_packed(rows)


def test_packed_rows_are_never_unpacked():
    n = 4096
    rows = pack(np.tri(n, k=-1, dtype=bool))
    tracemalloc.start()
    Tournament.from_packed(rows)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < n * n / 2


def test_a_tournament_shares_nothing_with_its_caller():
    beats = np.triu(np.ones((64, 64), bool), 1)
    rows, labels = pack(beats), list(range(64))
    tournament = Tournament.from_packed(rows, labels)
    rows[:] = 0
    labels.reverse()
    tournament.to_matrix()[:] = False
    assert np.array_equal(tournament.to_matrix(), beats)
    assert tournament.labels == tuple(range(64))
    with pytest.raises(AttributeError):
        tournament.labels = ()


def test_labels_are_any_hashable_values():
    labels = (None, ("a", 1), 2.5, frozenset())
    assert Tournament.from_matrix(np.eye(4), labels).labels == labels
    assert type(Tournament.from_matrix(np.eye(1), np.array(["a"])).labels[0]) is str


@pytest.mark.parametrize("n", [0, 1, 65])
@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_a_pickle_round_trips(n, protocol):
    before = Tournament.from_matrix(counts(n), [f"item {i}" for i in range(n)])
    after = pickle.loads(pickle.dumps(before, protocol))
    assert (after.labels, after.undecided) == (before.labels, before.undecided)
    assert arcs_of(after) == arcs_of(before)
    assert not after._rows.flags.writeable


def test_any_flipped_bit_of_a_pickled_matrix_is_noticed():
    tournament = Tournament.from_matrix(counts(9))
    data = pickle.dumps(tournament)
    start = data.index(pack(tournament.to_matrix()).tobytes())
    for bit in range(9 * 16):
        damaged = bytearray(data)
        damaged[start + bit // 8] ^= 1 << bit % 8
        with pytest.raises(InputError, match="damaged"):
            pickle.loads(damaged)


@pytest.mark.parametrize(
    ("field", "value"),
    [(0, 10), (0, -1), (0, 10**30), (0, "9"), (1, None), (3, ("a",)), (4, {"w": [1]}), (4, None)],
)
def test_a_pickle_with_a_damaged_field_is_refused(field, value):
    restore, fields = Tournament.from_matrix(counts(9)).__reduce__()
    with pytest.raises(InputError, match="damaged"):
        restore(*fields[:field], value, *fields[field + 1 :])


def test_repeated_sparse_entries_add_up_without_wrapping():
    places = ([0] * 200 + [1], [1] * 200 + [0])
    wins = scipy.sparse.coo_array((np.ones(201, np.int8), places))
    assert arcs_of(Tournament.from_matrix(wins)) == {(0, 1)}
