"""Which columns of a table hold the two items and the result."""

import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from tfvs._common.labels import as_list, show, show_some
from tfvs._common.warnings import warn
from tfvs._input import headers
from tfvs._input.cells import is_blank, is_number, simplify
from tfvs._input.outcomes import FIRST, SECOND, is_verbal, meaning
from tfvs.errors import InputError

Sample: TypeAlias = Callable[[int], Sequence[Any]]  # The first few cells of a column.

SAMPLE_ROWS = 200
NAME_ITEMS = "name the items' columns with first= and second= (--first, --second)"
NAME_RESULT = "name the result with outcome= or scores= (--outcome, --scores)"


class Choice(NamedTuple):
    """The caller's options: each column by name or by position, or None to have it found."""

    first: Any = None
    second: Any = None
    outcome: Any = None
    scores: Any = None

    @classmethod
    def checked(cls, first: Any, second: Any, outcome: Any, scores: Any) -> "Choice":
        if (first is None) != (second is None):
            raise InputError("give both first and second, or neither")
        if scores is not None and outcome is not None:
            raise InputError("give outcome or scores, not both")
        if scores is not None and len(scores := as_list(scores, "scores")) != 2:
            raise InputError(f"scores must name two columns, not {len(scores)}")
        return cls(first, second, outcome, scores)

    @property
    def keys(self) -> list[Any]:
        named = (self.first, self.second, self.outcome, *(self.scores or ()))
        return [key for key in named if key is not None]


class Layout(NamedTuple):
    """Column positions. The result takes one column, two of scores, or none if `first` wins."""

    first: int
    second: int
    result: tuple[int, ...]
    first_is_winner: bool = False  # Unless the result says that the game was tied or not played.

    @property
    def columns(self) -> tuple[int, ...]:
        return (self.first, self.second, *self.result)


def is_header(names: Sequence[Any]) -> bool:
    """Whether these are the names of a table of results in a common layout."""
    simple = [simplify(name) for name in names]
    return any(
        headers.ITEMS[simple[first]].family == "winner" or _result_columns(simple, first, second)
        for first, second in _pairs(simple, headers.ITEMS)
    )


def choose_layout(names: Sequence[Any], sample: Sample, choice: Choice) -> Layout:
    simple = [simplify(name) for name in names]
    if choice.first is None:
        first, second = _find_items(names, simple, sample)
    else:
        first, second = find_column(names, choice.first), find_column(names, choice.second)
    if choice.outcome is not None:
        layout = Layout(first, second, (find_column(names, choice.outcome),))
    elif choice.scores is not None:
        layout = Layout(first, second, tuple(find_column(names, key) for key in choice.scores))
    else:
        layout = _find_result(names, simple, first, second, named=choice.first is not None)
    if first == second or len(set(layout.result)) < len(layout.result):
        raise InputError("the same column is named for both sides")
    if choice.first is None:
        _check_direction(names, sample, layout, choice)
    for position, name in enumerate(simple):
        if name in headers.COUNTS and position not in layout.columns:
            warn(
                f"the column {show(names[position])} is not used: each row counts once "
                "(Tournament.from_comparisons takes counts)"
            )
    return layout


def matching_columns(names: Sequence[Any], key: Any) -> list[int]:
    """The columns of exactly this name, or else of this name in another case or spacing."""
    exact = [i for i, name in enumerate(names) if type(name) is not bool and name == key]
    if exact or not isinstance(key, str) or not (simple := simplify(key)):
        return exact
    return [i for i, name in enumerate(names) if simplify(name) == simple]


def as_position(key: Any) -> int | None:
    if isinstance(key, str):
        return int(key) if key.isdecimal() and len(key) < 10 else None
    return int(key) if isinstance(key, numbers.Integral) and not isinstance(key, bool) else None


def find_column(names: Sequence[Any], key: Any) -> int:
    matches, position = matching_columns(names, key), as_position(key)
    if len(matches) > 1:
        raise InputError(
            f"the columns at positions {show_some(matches)} are all named {show(key)}; "
            "give a position instead"
        )
    if matches:
        return matches[0]
    if position is None or not 0 <= position < len(names):
        raise InputError(f"there is no column {show(key)}; {describe(names)}")
    return position


def describe(names: Sequence[Any], limit: int = 20) -> str:
    listed = ", ".join(f"{i} {show(name)}" for i, name in enumerate(names[:limit]))
    return f"the columns are {listed}{', ...' if len(names) > limit else ''}"


def _pairs(simple: list[str], known: Mapping[str, headers.Side]) -> list[tuple[int, int]]:
    """Columns that are named as the two sides of one thing, the first side first."""
    found: dict[headers.Side, list[int]] = {}
    for position, name in enumerate(simple):
        if name in known:
            found.setdefault(known[name], []).append(position)
    # Two of a name are enough to show that it is ambiguous.
    return [
        (first, second)
        for side, positions in found.items()
        if side.sign == FIRST
        for first in positions[:2]
        for second in found.get(side._replace(sign=SECOND), [])[:2]
    ]


def _find_items(names: Sequence[Any], simple: list[str], sample: Sample) -> tuple[int, int]:
    def doubts(pair: tuple[int, int]) -> tuple[bool, bool, bool]:
        side = headers.ITEMS[simple[pair[0]]]
        ids = all(is_number(cell) or is_blank(cell) for i in pair for cell in sample(i))
        return ids, not headers.is_plain(side), side.family == "winner"

    pairs = sorted(_pairs(simple, headers.ITEMS), key=doubts)
    if not pairs:
        raise InputError(
            f"cannot tell which columns hold the items: {describe(names)}; "
            f"{NAME_ITEMS}, and {NAME_RESULT}"
        )
    if len(pairs) > 1 and doubts(pairs[0]) == doubts(pairs[1]):
        one, other = (" and ".join(f"{i} {show(names[i])}" for i in pair) for pair in pairs[:2])
        raise InputError(f"the items may be in columns {one}, or {other}; {NAME_ITEMS}")
    return pairs[0]


def _result_columns(simple: list[str], first: int, second: int) -> list[tuple[int, ...]]:
    """The best candidates for the result; more than one is a doubt."""
    side = headers.ITEMS.get(simple[first])
    family = side.family if side else None
    pairs = _pairs(simple, headers.SCORES)
    scores = [pair for pair in pairs if headers.SCORES[simple[pair[0]]].family == family]
    if scores and family == "winner":
        return list(scores)
    for wanted in headers.OUTCOMES:
        found = [i for i, name in enumerate(simple) if name == wanted]
        if found := [i for i in found if i not in (first, second)]:
            return [(i,) for i in found]
    return list(scores)


def _find_result(
    names: Sequence[Any], simple: list[str], first: int, second: int, named: bool
) -> Layout:
    side = headers.ITEMS.get(simple[first])
    family = side.family if side else None
    found = _result_columns(simple, first, second)
    others = [name for i, name in enumerate(simple) if i not in (first, second)]
    marks_ties = not set(others).isdisjoint(headers.TIES)
    first_is_winner = family == "winner" and all(len(result) == 1 for result in found)
    if first_is_winner and marks_ties:
        found = []  # Such a column is not read, so the caller must say what to do.
    if len(found) == 1:
        # A result that was found by its name is told from the table's own first side.
        if side is not None and side.sign == SECOND:
            first, second = second, first
        return Layout(first, second, found[0], first_is_winner)
    if found:
        raise InputError(f"several columns may hold the result: {describe(names)}; {NAME_RESULT}")
    first_wins = f"if {show(names[first])} always wins, name that column as the outcome"
    unsure = family != "winner" and (not named or (family is not None and any(others)))
    if unsure or marks_ties:
        raise InputError(f"cannot tell who won: {describe(names)}; {NAME_RESULT}; {first_wins}")
    if family != "winner" and others:
        warn(f"no column holds a result, so the first item wins each row; else {NAME_RESULT}")
    return Layout(first, second, ())


def _check_direction(names: Sequence[Any], sample: Sample, layout: Layout, choice: Choice) -> None:
    """With the visitors listed first, "3-1" or a pair of scores may be told from either side."""
    if layout.first < layout.second or not layout.result:
        return
    if choice.scores is not None:
        sides = [headers.SCORES.get(simplify(names[i])) for i in layout.result]
        doubtful = sides[0] is None or sides[0].sign != FIRST
    else:
        items = {str(cell) for i in layout.columns[:2] for cell in sample(i)}
        doubtful = (
            len(layout.result) == 1
            and headers.ITEMS[simplify(names[layout.first])].family == "home"
            and any(
                meaning(cell) in (FIRST, SECOND) and not is_verbal(cell) and str(cell) not in items
                for cell in sample(layout.result[0])
            )
        )
    if doubtful:
        raise InputError(
            f"the result may be told from the side of {show(names[layout.first])} or of "
            f"{show(names[layout.second])}; {NAME_ITEMS} in its order, and {NAME_RESULT}"
        )
