"""What else a table of results may mean: the columns and patterns that the reading passes over."""

import numpy as np

from tfvs._common.labels import is_missing, show
from tfvs._common.warnings import warn
from tfvs._input.cells import as_number, simplify
from tfvs._input.columns import Column
from tfvs._input.comparisons import Comparisons
from tfvs._input.layouts.common import COUNTS
from tfvs._input.layouts.results.guess import MOST_COLUMNS
from tfvs._input.layouts.results.roles import Roles
from tfvs._input.options import key_for, spell
from tfvs._input.outcomes import UNPLAYED
from tfvs._input.sides import PLAIN_NOUNS, orientation, pairs_among, words_in
from tfvs._input.table import Table

_LIKELY_COUNTS = (*COUNTS, "n", "weight", "wins", "times", "votes", "size", "len", "countstar")
_KEYS = {"prompt", "question", "query", "qid", "instruction", "season", "study", "group", "topic"}
_KEYS |= {"task", "tournament", "tourney", "league", "competition", "division", "event", "contest"}
_NO_COUNTS = _KEYS | {"id", "index", "idx", "date", "day", "week", "month", "year", "time", "round"}
_NO_COUNTS |= {"timestamp", "tstamp", "turn", "judge", "worker", "rater", "voter", "user", "seed"}
_NO_COUNTS |= {"subject", "observer", "annotator", "participant", "trial", "score", "age", "rank"}
_FEW_OTHERS = 2  # Unused columns. A table of counts has hardly any.


def note_counts(table: Table, roles: Roles, rows: Comparisons) -> None:
    """A table of counts lists a result once, and a pair of items in both orders."""
    if roles.counts is not None or roles.wins or (roles.scores and not roles.first_won):
        return
    used = {*roles.by_column(), *(i for pair in pairs_among(table.names) for i in pair[:2])}
    others = [i for i in range(min(len(table.names), MOST_COLUMNS)) if i not in used]
    size = len(table.sample(roles.first))
    sides = (side[:size].tolist() for side in (rows.first, rows.second, rows.signs))
    games = [
        (a, b, s) if a < b else (b, a, -s) for a, b, s in zip(*sides, strict=True) if s != UNPLAYED
    ]
    repeated = len({game[:2] for game in games}) < len(games)
    summed = len(set(games)) == len(games) or (roles.first_won and len(others) <= _FEW_OTHERS)
    for position in others:
        name = table.names[position]
        likely = simplify(name) in _LIKELY_COUNTS
        unknown = repeated and summed and _NO_COUNTS.isdisjoint(words_in(name))
        if likely or (unknown and _could_count(table.sample(position))):
            key = key_for(table.names, position)
            warn(
                f"the column {show(key)} is not used, so each row counts once; "
                f"if it says how often a row happened, give {spell(counts=key)}"
            )
            return


def _could_count(cells: list[str]) -> bool:
    numbers = [as_number(cell) for cell in cells if cell]
    if any(number is None or number < 0 for number in numbers) or len(set(numbers)) < 2:
        return False
    return numbers not in ([*range(len(numbers))], [*range(1, len(numbers) + 1)])


def id_columns(table: Table, roles: Roles) -> tuple[int, ...]:
    """The ids that go with the items' names, as "winner_id" does with "winner_name"."""
    wanted = [
        set(words_in(table.names[i])) - PLAIN_NOUNS | {"id"} for i in (roles.first, roles.second)
    ]
    for pair in pairs_among(table.names):
        words = [set(words_in(table.names[i])) for i in pair[:2]]
        own = [
            set(words_in(table.names[i])) | {"id", "team", "player"}
            for i in (roles.first, roles.second)
        ]
        plain = (
            not any(isinstance(cell, dict | list) for i in pair[:2] for cell in table.peek(i))
            if "id" in pair.stem
            else False
        )
        if (
            plain
            and pair.first != roles.first
            and all(a <= b <= c for a, b, c in zip(wanted, words, own, strict=True))
        ):
            return pair.first, pair.second
    return ()


def note_namesakes(
    table: Table, positions: tuple[int, ...], ids: list[Column], rows: Comparisons
) -> None:
    played = rows.signs != UNPLAYED
    seen: dict[int, str] = {}
    for items, column in zip((rows.first, rows.second), ids, strict=True):
        size = len(column.values)
        for link in np.unique((items.astype(np.int64) * size + column.codes)[played]).tolist():
            item, value = link // size, column.values[link % size]
            key = str(value).removesuffix(".0")
            if key and not is_missing(value) and seen.setdefault(item, key) != key:
                first, second = (key_for(table.names, i) for i in positions)
                warn(
                    f"{show(rows.labels[item])} has the ids {show(seen[item])} and {show(key)}, "
                    "but is read as one item; to go by id, give "
                    + spell(first=first, second=second)
                )
                return


def note_mirrors(table: Table, roles: Roles, rows: Comparisons) -> None:
    """A table of teams and opponents may list each game from both sides."""
    if "team" not in orientation(table.names[roles.first], table.names[roles.second]):
        return
    played, n = rows.signs != UNPLAYED, len(rows.labels)
    a, b, signs = (side[played].astype(np.int64) for side in (rows.first, rows.second, rows.signs))
    if np.array_equal(np.sort((a * n + b) * 3 + signs), np.sort((b * n + a) * 3 - signs)):
        warn("each game seems to be listed from both sides, which doubles its votes")


def contest_keys(table: Table, used: set[int]) -> list[str]:
    """Notes on the columns that look as if they part the table into contests."""
    notes = []
    for position, name in enumerate(table.names[:MOST_COLUMNS]):
        words = set(words_in(name))
        if position not in used and words & _KEYS and words <= _KEYS | {"id", "name", "idx"}:
            cells = table.sample(position)
            if len(set(cells)) < len(cells):
                key = key_for(table.names, position)
                notes.append(
                    f"the column {show(key)} looks like the key of a contest; all rows are pooled, "
                    f"unless solve_table is given {spell(by=key)}"
                )
    return notes
