"""Excel workbooks, through python-calamine."""

import functools
import io
import re
import zipfile
import zlib
from collections.abc import Callable
from typing import Any, TypeVar

from tfvs._common.extras import require
from tfvs._common.labels import show, show_some
from tfvs._common.warnings import warn
from tfvs.errors import InputError
from tfvs.io import _grid
from tfvs.io._source import check_bytes

T = TypeVar("T")

SIGNATURE = b"PK\x03\x04"
MAX_CELLS = 20_000_000  # From A1 to the last row and column that hold a value.

_FILLED_CELL = re.compile(rb"""\sr=["']([A-Za-z]{1,9})(\d{1,12})["'][^<>]{0,200}(?<!/)>""")


def read_workbook(data: bytes, read_sheet: Callable[[_grid.Grid], T]) -> T:
    """The first visible sheet that `read_sheet` accepts, since a cover sheet may come first."""
    sheets = _load_sheets(data)
    errors = []
    for name, rows in sheets.items():
        try:
            result = read_sheet(_grid.from_values(rows))
        except InputError as error:
            errors.append(InputError(f"sheet {show(name)}: {error}"))
            continue
        if others := [other for other in sheets if other != name]:
            reason = f" ({errors[0]})" if errors else ""
            warn(f"read the sheet {show(name)}, and not {show_some(others)}{reason}")
        return result
    raise errors[0] if errors else InputError("the workbook is empty")


def _load_sheets(data: bytes) -> dict[str, list[list[Any]]]:
    _check_archive(data)
    calamine = require("python_calamine", "files")
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.visible == calamine.SheetVisibleEnum.Visible
            and sheet.typ == calamine.SheetTypeEnum.WorkSheet
        }
    except BaseException as error:
        # A panic in its Rust code is no Exception.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"the workbook is damaged: {error}") from error
    return {name: _without_margin(rows) for name, rows in sheets.items() if rows}


def _without_margin(rows: list[list[Any]]) -> list[list[Any]]:
    """Drop empty columns on the left. Empty rows stay, to keep Excel's row numbers."""
    margin = min(next((j for j, cell in enumerate(row) if cell != ""), len(row)) for row in rows)
    return [row[margin:] for row in rows] if margin else rows


def _check_archive(data: bytes) -> None:
    """calamine allocates a sheet's whole rectangle at once, and aborts the process if it cannot."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_bytes(sum(member.file_size for member in archive.infolist()))
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError("it is a zip archive, but no .xlsx workbook")
            cells = sum(_extent(archive.read(member)) for member in archive.infolist())
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"the workbook is damaged: {error}") from error
    if cells > MAX_CELLS:
        raise InputError(f"the sheets span {cells:,} cells, over the limit of {MAX_CELLS:,}")


def _extent(xml: bytes) -> int:
    columns, height = set(), 0
    for cell in _FILLED_CELL.finditer(xml):
        columns.add(cell[1].upper())
        height = max(height, int(cell[2]))
    widths = (functools.reduce(lambda n, letter: 26 * n + letter - 64, c, 0) for c in columns)
    return height * max(widths, default=0)
