"""What else a table of results may mean: the columns and patterns that the reading passes over."""

import itertools

import numpy as np

from tfvs._common.labels import is_missing, show
from tfvs._common.warnings import warn
from tfvs._input.cells import as_flag, as_number, is_number, simplify
from tfvs._input.columns import Column
from tfvs._input.comparisons import Comparisons
from tfvs._input.layouts.common import COUNTS, could_count, is_nested, is_numeric
from tfvs._input.layouts.results.guess import FEW_OTHERS, MOST_COLUMNS
from tfvs._input.layouts.results.names import WINS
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
_SWAPS = {"swap", "swapped", "flip", "flipped", "reversed", "switched"}
_FEW_SELF_MEETINGS = 2  # One may be a slip.


def note_counts(table: Table, roles: Roles, rows: Comparisons, keys: list[int]) -> None:
    """A table of counts lists a result once, and a pair of items in both orders."""
    if roles.counts is not None or roles.wins or (roles.scores and not roles.first_won):
        return
    used = {*roles.by_column(), *keys, *(i for pair in pairs_among(table.names) for i in pair[:2])}
    others = [i for i in range(min(len(table.names), MOST_COLUMNS)) if i not in used]
    size = len(table.sample(roles.first))
    sides = (side[:size].tolist() for side in (rows.first, rows.second, rows.signs))
    games = [
        (a, b, s) if a < b else (b, a, -s) for a, b, s in zip(*sides, strict=True) if s != UNPLAYED
    ]
    repeated = not keys and len({game[:2] for game in games}) < len(games)
    summed = len(set(games)) == len(games) or (roles.first_won and len(others) <= FEW_OTHERS)
    for position in others:
        name = table.names[position]
        likely = simplify(name) in _LIKELY_COUNTS and any(map(is_number, table.sample(position)))
        unknown = repeated and summed and _NO_COUNTS.isdisjoint(words_in(name))
        if likely or (unknown and _may_count(table.sample(position))):
            key = key_for(table.names, position)
            warn(
                f"the column {show(key)} is not used, so each row counts once; "
                f"if it says how often a row happened, give {spell(counts=key)}"
            )
            return


def _may_count(cells: list[str]) -> bool:
    signed = any(cell.startswith("-") for cell in cells)
    return is_numeric(cells) and could_count(cells) and len(set(cells)) > 1 and not signed


def note_wins(table: Table, roles: Roles) -> None:
    """A share of wins says who led in its row, but not over how many games."""
    outcomes = (as_number(cell) for i in roles.outcomes for cell in set(table.sample(i)))
    if not any(0 < share < 1 and share != 0.5 for share in outcomes if share):
        return
    for pair in pairs_among(table.names):
        cells = table.sample(pair.first) + table.sample(pair.second)
        if WINS.intersection(pair.stem) and all((as_number(c) or 0) % 1 == 0 for c in cells):
            keys = tuple(key_for(table.names, i) for i in pair[:2])
            warn(f"each row counts once; to count each side's wins, give {spell(wins=keys)}")
            return


def note_swaps(table: Table, roles: Roles) -> None:
    """A judge that saw the items in the other order may have named a side by that order."""
    if roles.first_won or len(roles.outcomes) != 1:
        return
    for position, name in enumerate(table.names[:MOST_COLUMNS]):
        if _SWAPS.isdisjoint(words_in(name)) or position in roles.by_column():
            continue
        items = {*table.sample(roles.first), *table.sample(roles.second)}
        swapped = any(map(as_flag, table.sample(position)))
        if swapped and items.isdisjoint(table.sample(roles.outcomes[0])):
            warn(f"the column {show(name)} is not used, so no row's outcome is turned round")
            return


def note_parts(table: Table, roles: Roles) -> None:
    """Items that are named by two columns each, such as a method and its level, meet themselves."""
    items = (roles.first, roles.second)
    same = [a == b != "" for a, b in zip(*map(table.sample, items), strict=True)]
    if sum(same) < _FEW_SELF_MEETINGS:
        return
    families = orientation(*(table.names[i] for i in items))
    for pair in pairs_among(table.names):
        if pair.family in families and roles.by_column().keys().isdisjoint(pair[:2]):
            rows = itertools.compress(zip(*map(table.sample, pair[:2]), strict=True), same)
            if all(a != b for a, b in rows):
                one, other = (show(table.names[i]) for i in pair[:2])
                warn(
                    f"where an item meets itself, {one} and {other} differ; "
                    "if they are part of the items' names, join them to those first"
                )
                return


def id_columns(table: Table, roles: Roles) -> tuple[int, ...]:
    """The ids that go with the items' names, as "winner_id" does with "winner_name"."""

    def is_id_of(position: int, item: int) -> bool:
        words, own = (set(words_in(table.names[i])) for i in (position, item))
        if position == item or "id" not in words or is_nested(table.peek(position)):
            return False
        return own - PLAIN_NOUNS <= words <= own | {"id", "team", "player"}

    for pair in pairs_among(table.names):
        if is_id_of(pair.first, roles.first) and is_id_of(pair.second, roles.second):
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
    """A table of teams and opponents, or of wins, may list each game from both sides."""
    families = orientation(table.names[roles.first], table.names[roles.second])
    if "team" not in families and rows.wins is None:
        return
    played, n = rows.signs != UNPLAYED, len(rows.labels)
    a, b, signs = (side[played].astype(np.int64) for side in (rows.first, rows.second, rows.signs))
    ours, theirs = (a * n + b) * 3 + signs, (b * n + a) * 3 - signs
    if not np.array_equal(np.sort(ours), np.sort(theirs)):
        return
    if rows.wins is not None:
        won, lost = (side[played] for side in rows.wins)
        if not np.array_equal(won[np.lexsort((won, ours))], lost[np.lexsort((lost, theirs))]):
            return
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
