"""Each row's verdict in a table of results: who won and how often, or that the row is idle."""

import operator
import re
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from tfvs._common.labels import show
from tfvs._common.votes import Array
from tfvs._common.warnings import warn
from tfvs._input.cells import is_blank, is_empty, simplify
from tfvs._input.columns import Column, Flags, Place, interleaved
from tfvs._input.layouts.common import TOTALS, among, read_counts
from tfvs._input.layouts.results.roles import Roles, tie_flag
from tfvs._input.options import key_for, spell
from tfvs._input.outcomes import FIRST, SECOND, TIE, UNKNOWN, UNPLAYED, gist, meaning
from tfvs._input.signs import Signs, points_of, read_outcomes, signs_from_scores, unreadable
from tfvs._input.table import Table, as_text
from tfvs._input.vocabulary import Heading
from tfvs.errors import InputError

_NOBODY = ("bye", "?", "tbd", "tba")  # Where an opponent would be.
_LIKELY_CODES = {"0": "first", "1": "second", "a": "first", "b": "second"}
_MOST_CODES = 8
_WORDS = {FIRST: "first", SECOND: "second", TIE: "tie"}


class Verdicts(NamedTuple):
    signs: Signs
    counts: Array | None
    wins: tuple[Array, Array] | None
    scale: int


class Judge:
    def __init__(
        self,
        table: Table,
        roles: Roles,
        columns: Mapping[int, Column],
        place: Place,
        codes: Mapping[Any, str],
    ) -> None:
        self.table, self.roles, self.codes = table, roles, codes
        self.columns, self.place = {i: columns[i] for i in roles.by_column()}, place

    def verdicts(self) -> Verdicts:
        roles, first, second = self.roles, *(self.columns[i] for i in self.roles[:2])
        nameless = first.where(is_empty), second.where(is_empty)
        lone, place = nameless[0] != nameless[1], self.place
        active = ~self._idle(*nameless)
        if not active.all():
            self.columns = {i: column.select(active) for i, column in self.columns.items()}
            self.place = among(active, place)
        signs, counts, wins, scale = self._of_active_rows()
        signs = _among_all(signs, active, UNPLAYED)
        if roles.result and (faulty := lone & (signs != UNPLAYED)).any():
            raise InputError(
                f"{place(int(faulty.argmax()))}: there is a result, but an item is missing"
            )
        signs[lone] = UNPLAYED
        for side, sign in ((first, FIRST), (second, SECOND)):
            absent = side.where(lambda cell: isinstance(cell, str) and cell.lower() in _NOBODY)
            if absent.any() and sign not in signs[absent]:  # One who ever wins is somebody.
                signs[absent] = UNPLAYED
        counts = None if counts is None else _among_all(counts, active, 0)
        wins = wins and (_among_all(wins[0], active, 0), _among_all(wins[1], active, 0))
        return Verdicts(signs, counts, wins, scale)

    def _idle(self, no_first: Flags, no_second: Flags) -> Flags:
        """Totals, units, separators, and the header that joined files and printed pages repeat."""
        first, second = (self.columns[i] for i in self.roles[:2])
        idle: Flags = no_first & no_second
        for side, other_is_empty in ((first, no_second), (second, no_first)):
            if other_is_empty.any():
                idle |= other_is_empty & side.where(lambda cell: simplify(cell) in TOTALS)
        repeats = np.ones(len(idle), bool)
        for position, column in reversed(self.columns.items()):
            repeats &= _spells(column, simplify(self.table.names[position]))
            if not repeats.any():
                break
        # A heading such as "October" that was spread over a whole row.
        for position in self.roles.scores:
            for text in {*self.columns[position].values} & {*first.values} & {*second.values}:
                if isinstance(text, str) and text[:1].isalpha():
                    same = [column.where(partial(operator.eq, text)) for column in (first, second)]
                    idle |= same[0] & same[1]
        idle |= repeats
        return idle

    def _of_active_rows(self) -> Verdicts:
        roles, semicolons = self.roles, self.table.semicolons
        signs = self._signs()
        if roles.tie_flag is not None:
            signs[self._flags(self.columns[roles.tie_flag]) & (signs != UNPLAYED)] = TIE
        played = signs != UNPLAYED
        counts, wins, scale = None, None, 1
        if roles.counts is not None:
            counted = played & ~self._is_blank_diagonal(self.columns[roles.counts])
            column = self.columns[roles.counts].select(counted)
            counts, scale = read_counts(column, among(counted, self.place), semicolons)
            counts = _among_all(counts, counted, 0)
        if roles.wins:
            both = points_of(*(self.columns[i].select(played) for i in roles.wins))
            place = among(played, self.place)
            whole, parts = read_counts(both, lambda cell: place(cell // 2), semicolons)
            ours, theirs = (_among_all(side, played, 0) for side in whole.reshape(-1, 2).T)
            if counts is not None:
                ours, theirs = ours.astype(object) * counts, theirs.astype(object) * counts
            counts, wins, scale = None, (ours, theirs), scale * parts
        return Verdicts(signs, counts, wins, scale)

    def _is_blank_diagonal(self, counts: Column) -> Flags:
        """A matrix that was unrolled into rows has no count where an item meets itself."""
        if (blank := counts.where(is_blank)).any():
            items = interleaved([self.columns[i] for i in self.roles[:2]]).codes
            blank &= items[0::2] == items[1::2]
        return blank

    def _signs(self) -> Signs:
        roles = self.roles
        if numbers := roles.scores or roles.wins:
            ours, theirs = (self.columns[i] for i in numbers)
            signs = signs_from_scores(ours, theirs, self.place, self.table.semicolons)
            if roles.first_won:
                signs[signs == SECOND] = FIRST
            return signs
        if not roles.outcomes:
            return np.full(len(self.columns[roles.first].codes), FIRST, np.int8)
        if roles.first_won:
            column = self.columns[roles.outcomes[0]]
            return column.spread(map(_beside_winner, column.values), np.int8)
        signs, *others = map(self._outcomes, roles.outcomes)
        for other in others:  # A win needs them all to agree.
            unplayed = (signs == UNPLAYED) | (other == UNPLAYED)
            signs[signs != other] = TIE
            signs[unplayed] = UNPLAYED
        return signs

    def _outcomes(self, position: int) -> Signs:
        positions = (self.roles.first, self.roles.second, position)
        first, second, told = (self.columns[i] for i in positions)
        heading = Heading(*(self.table.names[i] for i in positions))
        signs, doubt = read_outcomes(first, second, told, self.place, heading, self.codes)
        if (unknown := signs == UNKNOWN).any():
            row = int(unknown.argmax())
            raise InputError(
                f"{self.place(row)}: {unreadable(first, second, told, row)}; codes can say that it "
                f"means first, second, tie or skip; try {self._likely_codes(told, unknown)}"
            )
        if doubt:
            are_names = heading.tells_loser and {*told.values} & {*first.values, *second.values}
            codes = {} if are_names else _codes_read(told, signs)
            remedy = f"; to confirm or change that, give {spell(codes=codes)}" if codes else ""
            warn(f"in the column {show(key_for(self.table.names, position))}, {doubt}{remedy}")
        return signs

    def _likely_codes(self, told: Column, unknown: Flags) -> str:
        values = sorted(map(as_text, told.select(unknown).values))[:_MOST_CODES]
        everything = sorted(as_text(value) for value in told.values if not is_blank(value))
        if len(everything) <= 3 and all(value.isdecimal() for value in everything):
            return spell(codes=dict(zip(everything, ("first", "second", "tie"), strict=False)))
        if len(everything) <= _MOST_CODES and all(
            re.fullmatch(r"[-+]?\d{1,9}", v) for v in everything
        ):
            scale = sorted(map(int, everything))  # From one side through a tie to the other.
            middle = 0 if scale[0] < 0 else (scale[0] + scale[-1]) / 2
            sides = (np.sign(middle - value) for value in scale)
            return spell(codes={str(v): _WORDS[s] for v, s in zip(scale, sides, strict=True)})
        guesses = {
            v[:80]: _LIKELY_CODES.get(gist(v), "tie" if len(v) < 3 else "skip") for v in values
        }
        return spell(codes=dict(self.codes) | guesses)

    def _flags(self, column: Column) -> Flags:
        items = {as_text(item) for i in self.roles[:2] for item in self.columns[i].values}
        for code, cell in enumerate(column.values):
            if tie_flag(as_text(cell), items) is None:
                raise InputError(
                    f"{column.first_place(code, self.place)}: {show(cell)} is no yes or no"
                )
        return column.where(lambda cell: tie_flag(as_text(cell), items) is True)


def _codes_read(told: Column, signs: Signs) -> dict[str, str]:
    """The `codes` that repeat this reading, if they are few."""
    if sum(not is_blank(value) for value in told.values) > _MOST_CODES:
        return {}
    said = zip(told.values, signs[np.unique(told.codes, return_index=True)[1]], strict=False)
    return dict(sorted((as_text(value), _WORDS[sign]) for value, sign in said if sign in _WORDS))


def _spells(column: Column, name: str) -> Flags:
    longest = 4 * len(name)  # With its spaces and punctuation.
    return column.where(
        lambda c: isinstance(c, str) and 0 < len(c) <= longest and simplify(c) == name
    )


def _beside_winner(value: Any) -> int:
    """Where a column names the winner, a result matters only if it says that there was none."""
    said = meaning(value)
    return said if said == TIE or (said == UNPLAYED and not is_blank(value)) else FIRST


def _among_all(values: Array, rows: Flags, filler: int) -> Array:
    if len(values) == len(rows):
        return values
    everything = np.full(len(rows), filler, values.dtype)
    everything[rows] = values
    return everything
