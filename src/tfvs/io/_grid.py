"""Rows of text cells, from delimited text, a sheet or nested lists."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

from tfvs._input.cells import tidy
from tfvs._input.layout import SAMPLE_ROWS
from tfvs.errors import InputError
from tfvs.io._source import lines

Row: TypeAlias = tuple[int, list[str]]  # Its number in the file, and its cells.

WHITESPACE = " "
TITLE_ROWS = 30  # How far down a header is looked for.
_DELIMITERS = "\t;,|"  # A tie goes to the earlier: commas between semicolons are decimal ones.
_SAMPLE_SIZE = 1 << 18  # Characters to detect a delimiter, cells to detect a layout.


class Grid:
    """The rows that are not empty. `head` is there to look at; `rows` can be gone through once."""

    def __init__(self, rows: Iterable[Row], unit: str = "line", delimiter: str = "") -> None:
        self.unit, self.delimiter, self.semicolons = unit, delimiter, delimiter == ";"
        self._rest = (row for row in rows if tidy("".join(row[1])))
        self.head: list[Row] = []
        size = 0
        for number, cells in self._rest:
            self.head.append((number, [tidy(cell) for cell in cells]))
            size += len(cells)
            if len(self.head) == SAMPLE_ROWS or (size > _SAMPLE_SIZE and len(self.head) > 4):
                break
        if not self.head:
            raise InputError("it is empty")

    def rows(self, start: int = 0) -> Iterator[Row]:
        return itertools.chain(self.head[start:], self._rest)

    def place(self, number: int) -> str:
        return f"{self.unit} {number}"


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    stop = len(cells)
    while stop and not tidy(cells[stop - 1]):
        stop -= 1
    return cells[:stop]


def cell_at(cells: list[str], position: int) -> str:
    return cells[position] if position < len(cells) else ""


def from_values(rows: Iterable[Iterable[Any]]) -> Grid:
    return Grid(((i, list(map(as_text, row))) for i, row in enumerate(rows, 1)), "row")


def as_text(value: Any) -> str:
    """Sheets store the id 7 as 7.0."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def from_text(text: str, delimiter: str | None = None) -> Grid:
    if declared := re.match(r'"?sep=([^\w\n"])"?[ ,;\t]*(?=\n)', text, re.IGNORECASE):
        text, delimiter = text[declared.end() :], declared[1]
    delimiter = delimiter or _detect_delimiter(text)
    if delimiter == WHITESPACE:
        return Grid(enumerate(map(_split_words, lines(text)), 1), delimiter=delimiter)
    return Grid(_split_delimited(text, delimiter), delimiter=delimiter)


def _detect_delimiter(text: str) -> str:
    # Quoted text, and R's "[1,]", may hold any character.
    bare = re.sub(r'"[^"]*"|\[\d*,\d*\]', "_", text[:_SAMPLE_SIZE])
    sample = [line for line in bare.split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS] if line.strip()]
    delimiter = max(_DELIMITERS, key=lambda mark: sum(mark in line for line in sample))
    body = sample[len(sample) // 2 :]  # Past any title.
    if 2 * sum(delimiter in line for line in body) < len(body):
        return WHITESPACE
    if delimiter == "\t":
        # Columns lined up by eye have uneven tabs, but an even number of words.
        rows = sample[1:] if len(sample) > 2 else sample
        tabs, words = {row.count("\t") for row in rows}, {len(row.split()) for row in rows}
        padded = all("\t\t" in row.strip() for row in sample)
        if len(words) == 1 and (len(tabs) > 1 or (padded and len(sample[0].split()) in words)):
            return WHITESPACE
    return delimiter


def _split_words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"(?!\S)|(\S+)', line)]


def _split_delimited(text: str, delimiter: str) -> Iterator[Row]:
    # Strict, or one stray quote would swallow the rows below it. That mode refuses spaces after a
    # closing quote, so they go first.
    if '" ' in text:
        text = re.sub(rf'" +(?={re.escape(delimiter)}|\n|$)', '"', text)
    terminated = (line + "\n" for line in lines(text))
    reader = csv.reader(terminated, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"line {number}: a quoted cell is not closed properly, or is too long ({error})"
        ) from None
