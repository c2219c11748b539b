"""A table with one result a row."""

from collections.abc import Sequence
from typing import Any

from tfvs._input.grid import Sheet
from tfvs._input.layouts.common import Fit, Read
from tfvs._input.layouts.results.header import find_header, find_table, has_three_columns
from tfvs._input.layouts.results.roles import assign_roles
from tfvs._input.layouts.results.rows import Results, read_rows
from tfvs._input.options import Options

__all__ = ["Results", "fit", "read", "read_results"]


def fit(sheet: Sheet, options: Options) -> Fit:
    if find_header(sheet, Options()) is not None:
        return Fit.HEADER
    return Fit.VALUES if has_three_columns(sheet) else Fit.CLOSEST


def read(sheet: Sheet, options: Options) -> Read:
    results = read_results(sheet, options)
    return Read(results.tally(), results.reading)


def read_results(sheet: Sheet, options: Options, by: Sequence[Any] = ()) -> Results:
    found = find_table(sheet, options)
    return read_rows(found, assign_roles(found.table, found.options), options, by)
