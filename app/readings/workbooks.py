"""Spreadsheets (xlsx, xls, ods) to rows of cells."""

import datetime as dt
import io
import zipfile
import zlib
from typing import Any

from python_calamine import CalamineWorkbook

from app.errors import InputError, TooLargeError
from app.readings._extents import check_extent
from app.readings.cells import Raw

MOST_UNZIPPED_BYTES = 64 * 2**20
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = "This spreadsheet is damaged, has a password, or is not a spreadsheet. Save it again as xlsx or CSV."


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_sheets(data: bytes) -> dict[str, list[list[Raw]]]:
    """Each sheet, with its rows where the spreadsheet shows them."""
    if is_zipped := data.startswith(_ZIP):
        _check_size(data)
    try:
        sheets = _zipped_sheets(data) if is_zipped else _xls_sheets(data)
    except MemoryError:
        raise
    except BaseException as error:  # a panic in the reader is not an Exception
        raise InputError("file", _DAMAGED) from error
    return {
        name: [[cell if type(cell) is float else _raw(cell) for cell in row] for row in rows]
        for name, rows in sheets.items()
    }


def _zipped_sheets(data: bytes) -> dict[str, list[list[Any]]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}


def _xls_sheets(data: bytes) -> dict[str, list[list[Any]]]:
    """By xlrd, since calamine takes the number formats of Excel 95 for dates."""
    import xlrd

    def value(cell: Any) -> object:
        if cell.ctype != xlrd.XL_CELL_DATE:
            return cell.value if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_TEXT) else ""
        is_duration = cell.value < 366
        return dt.timedelta(cell.value) if is_duration else xlrd.xldate_as_datetime(cell.value, book.datemode)

    book = xlrd.open_workbook(file_contents=data, ragged_rows=True, logfile=io.StringIO())
    return {sheet.name: [list(map(value, row)) for row in sheet.get_rows()] for sheet in book.sheets()}


def _check_size(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MOST_UNZIPPED_BYTES:
                raise TooLargeError(f"Unzipped, this is larger than the limit of {MOST_UNZIPPED_BYTES // 2**20} MB.")
            for member in archive.namelist():
                content = archive.read(member)  # which also catches one that is damaged, or larger than it claims
                if member.endswith(".xml"):
                    check_extent(member, content)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, NotImplementedError, ValueError, EOFError, OSError) as error:
        raise InputError("file", _DAMAGED) from error


def _raw(cell: object) -> Raw:
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return float(cell) if type(cell) is int else str(cell)
