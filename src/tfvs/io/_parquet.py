"""Parquet files, through pyarrow."""

from typing import Any

from tfvs._common.extras import require
from tfvs._common.labels import Built
from tfvs._input.frames import from_dataframe
from tfvs._input.layout import Choice
from tfvs.errors import InputError
from tfvs.io._source import check_bytes

SIGNATURE = b"PAR1"
MAX_CELLS = 100_000_000  # Runs of one value take almost no bytes, so bytes alone are no limit.


def read_parquet(data: bytes, choice: Choice) -> Built:
    arrow, parquet = require("pyarrow", "files"), require("pyarrow.parquet", "files")
    try:
        file = parquet.ParquetFile(arrow.BufferReader(data))
        about = file.metadata
        groups = [about.row_group(i) for i in range(about.num_row_groups)]
        check_bytes(sum(group.total_byte_size for group in groups))
        if (cells := sum(group.num_rows for group in groups) * about.num_columns) > MAX_CELLS:
            raise InputError(f"there are {cells:,} cells, over the limit of {MAX_CELLS:,}")
        # Text stays in its dictionary, or one long value would be copied into every row.
        leaves = [file.schema.column(i).path for i in range(about.num_columns)]
        table = parquet.ParquetFile(arrow.BufferReader(data), read_dictionary=leaves).read(
            use_threads=False
        )
        table.validate(full=True)
        table = table if choice.keys else _with_index_in_front(table)
        return from_dataframe(table, choice, from_file=True)
    except (arrow.ArrowException, OSError, OverflowError, UnicodeError) as error:
        raise InputError(f"the Parquet data is damaged: {error}") from error


def _with_index_in_front(table: Any) -> Any:
    """pandas keeps the row labels of a square frame in a last column, or in the metadata alone."""
    try:
        (index,) = table.schema.pandas_metadata["index_columns"]
        if isinstance(index, str):
            labels, cells = table.column(index), table.drop_columns([index])
        else:
            labels, cells = range(index["start"], index["stop"], index["step"]), table
        square = len(labels) == cells.num_rows == cells.num_columns
    except (KeyError, TypeError, ValueError):  # Not from pandas, or with several levels.
        return table
    if not square or (isinstance(labels, range) and not _are_names(labels, cells.column_names)):
        return table
    return cells.add_column(0, "", [list(labels)] if isinstance(labels, range) else labels)


def _are_names(labels: range, names: list[str]) -> bool:
    return set(map(str, labels)) == set(names)
