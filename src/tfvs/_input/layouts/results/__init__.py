"""A table with one result a row."""

from collections.abc import Sequence
from typing import Any

from tfvs._input.grid import Sheet, likely_table
from tfvs._input.layouts.common import Fit, Read, is_numeric
from tfvs._input.layouts.results.header import find_header, find_table, has_three_columns
from tfvs._input.layouts.results.names import NOUNS, has_usual_names
from tfvs._input.layouts.results.roles import assign_roles
from tfvs._input.layouts.results.rows import Results, read_rows
from tfvs._input.options import Options, find_column
from tfvs._input.sides import pairs_among

__all__ = ["Results", "fit", "read", "read_results"]


def fit(sheet: Sheet, options: Options) -> Fit:
    if (table := find_header(sheet, Options())) is not None:
        return Fit.HEADER if has_usual_names(table.names) else Fit.MARKERS
    if has_three_columns(sheet):
        return Fit.VALUES
    table = likely_table(sheet)
    pairs = [pair for pair in pairs_among(table.names) if pair.stem and set(pair.stem) <= NOUNS]
    named = any(not any(is_numeric(table.sample(i)) for i in pair[:2]) for pair in pairs[:2])
    return Fit.VALUES if named else Fit.CLOSEST


def read(sheet: Sheet, options: Options) -> Read:
    results = read_results(sheet, options)
    return Read(results.tally(), results.reading)


def read_results(sheet: Sheet, options: Options, by: Sequence[Any] = ()) -> Results:
    found = find_table(sheet, options)
    keys = [find_column(found.table.names, key) for key in by]
    return read_rows(found, assign_roles(found.table, found.options, keys), options, keys)
