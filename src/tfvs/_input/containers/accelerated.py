"""Arrow's parsers, for large files, where pyarrow is installed.

They take only what they are sure to read as the standard library does, and decline the rest.
"""

import importlib
import sys
from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from tfvs._input.cells import tidy
from tfvs._input.columns import Column, from_arrow
from tfvs._input.containers.text import MAX_LINE, Block, Text
from tfvs._input.grid import Picker
from tfvs._input.matrix import EXACT_FLOATS
from tfvs._input.table import Gatherer

SMALLEST = 2 << 20  # Bytes. Below this, importing pyarrow costs more than it saves.
_THREAD_BLOCK = 1 << 20
_QUOTE, _NEWLINE = b'"\n'


def is_worthwhile(text: Text) -> bool:
    size = text.source.size
    if text.is_short or (size is not None and size < SMALLEST and not text.source.zipped):
        return False
    try:
        importlib.import_module("pyarrow.csv")
        importlib.import_module("pyarrow.json")
    except ImportError:
        return False
    return True


def _may_use_threads() -> bool:
    """Under a cap on address space, Arrow aborts the process if it cannot start a thread."""
    if sys.platform == "win32":
        return True
    import resource

    return resource.getrlimit(resource.RLIMIT_AS)[0] == resource.RLIM_INFINITY


def _places_of(byte: int, data: bytes) -> NDArray[np.intp]:
    return np.flatnonzero(np.frombuffer(data, np.uint8) == byte)


def whole_rows(blocks: Iterator[Block], delimiter: str) -> Iterator[tuple[Block, bool]]:
    """Blocks that end where a row ends, until one whose quotes are not all regular."""
    held: Block | None = None
    for block in blocks:
        if held is not None:
            block, held = Block(held.line, held.breaks + block.breaks, held.data + block.data), None
        if _QUOTE not in block.data:
            yield block, True
            continue
        octets, quotes = np.frombuffer(block.data, np.uint8), _places_of(_QUOTE, block.data)
        # A quote opens at the start of a cell and closes at its end; a doubled one does both.
        # Before the block's first byte comes its last, which is a line feed.
        beside = np.concatenate([octets[quotes[::2] - 1], octets[quotes[1::2] + 1]])
        regular = (beside == ord(delimiter)) | (beside == _QUOTE) | (beside == _NEWLINE)
        if not regular.all() or len(block.data) > MAX_LINE:
            yield block, False
            return
        if len(quotes) % 2:
            breaks = _places_of(_NEWLINE, block.data)
            ends = np.flatnonzero(np.searchsorted(quotes, breaks) % 2 == 0)
            lines = int(ends[-1]) + 1 if len(ends) else 0
            stop = int(breaks[lines - 1]) + 1 if lines else 0
            held = Block(block.line + lines, block.breaks - lines, block.data[stop:])
            block = Block(block.line, lines, block.data[:stop])
        if block.data:
            yield block, True
    if held is not None:
        yield held, False


def add_delimited(block: Block, delimiter: str, picker: Picker) -> bool:
    """Declines a block with a row that is empty, or has too few or too many cells."""
    arrow, csv = sys.modules["pyarrow"], sys.modules["pyarrow.csv"]
    wanted, quoted = list(dict.fromkeys(map(str, picker.positions))), _QUOTE in block.data
    try:
        table = csv.read_csv(
            arrow.BufferReader(block.data),
            csv.ReadOptions(
                use_threads=_may_use_threads(),
                block_size=_THREAD_BLOCK,
                column_names=list(map(str, range(picker.width))),
            ),
            csv.ParseOptions(
                delimiter=delimiter, newlines_in_values=quoted, ignore_empty_lines=False
            ),
            csv.ConvertOptions(
                check_utf8=False,
                column_types=dict.fromkeys(wanted, arrow.dictionary(arrow.int32(), arrow.string())),
                include_columns=wanted,
            ),
            arrow.system_memory_pool(),
        )
    except arrow.ArrowInvalid:
        return False
    columns = [from_arrow(table[str(position)]) for position in picker.positions]
    if _has_empty_row(columns):
        return False
    row = picker.gatherer.length
    if len(table) == block.breaks:
        picker.start_runs([row], [block.line])
    else:
        quotes, breaks = _places_of(_QUOTE, block.data), _places_of(_NEWLINE, block.data)
        ends = np.flatnonzero(np.searchsorted(quotes, breaks) % 2 == 0)
        if len(ends) != len(table):
            return False
        numbers = [block.line, *(ends[:-1] + block.line + 1).tolist()]
        picker.start_runs(range(row, row + len(table)), numbers)
    picker.gatherer.add_columns(columns)
    return True


def _has_empty_row(columns: list[Column]) -> bool:
    empty = np.ones(len(columns[0].codes), bool)
    for column in columns:
        empty &= column.where(lambda cell: not tidy(cell))
        if not empty.any():
            return False
    return True


def _may_be_rounded(column: Column) -> bool:
    """Among fractions, Arrow reads a whole number as a float too."""
    return any(isinstance(value, float) and abs(value) >= EXACT_FLOATS for value in column.values)


def add_json_lines(text: Text, kinds: Mapping[str, type], keys: list[str], into: Gatherer) -> bool:
    """Declines unless each line is one object, whose wanted fields keep to their `kinds`."""
    arrow, json = sys.modules["pyarrow"], sys.modules["pyarrow.json"]
    types = {str: arrow.string(), int: arrow.int64(), float: arrow.float64(), bool: arrow.bool_()}
    if not types.keys() >= set(kinds.values()):
        return False
    schema = arrow.schema([(key, types[kind]) for key, kind in kinds.items()])
    for _, breaks, data in text.pieces():
        if not (size := len(data.rstrip())):
            continue
        octets, ends = np.frombuffer(data, np.uint8), _places_of(_NEWLINE, data)
        starts = np.append(0, ends[: breaks - data.count(b"\n", size)] + 1)
        if (octets[starts] != ord("{")).any():
            return False
        longest = int(np.diff(starts, append=len(data)).max())
        try:
            table = json.read_json(
                arrow.BufferReader(data),
                json.ReadOptions(
                    use_threads=_may_use_threads(), block_size=max(_THREAD_BLOCK, 2 * longest)
                ),
                json.ParseOptions(explicit_schema=schema, unexpected_field_behavior="ignore"),
                arrow.system_memory_pool(),
            )
            columns = [from_arrow(table[key]) for key in keys]
        except (arrow.ArrowInvalid, UnicodeError):
            return False
        if len(table) != len(starts) or any(map(_may_be_rounded, columns)):
            return False
        into.add_columns(columns)
    return True
