"""How far a zipped sheet reaches, found from its XML before a reader makes a cell for every place in it."""

import re
from typing import NamedTuple

from app.errors import TooLargeError
from app.readings.layout import MOST_CELLS

_HARMLESS = 300_000  # cells, however few of them are filled
_FILLED = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]{1,3})(\d{1,8})"[^>]*(?<!/)>')
_FAR = re.compile(rb'r="(?:[A-Z]{2,3}\d|[A-Z]\d{5})')
_ODS_PART = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s>/])[^>]{0,2000}")
_REPEATED = re.compile(rb'-repeated="(\d{1,12})"')


class _Extent(NamedTuple):
    rows: int
    columns: int
    filled: int


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _of_xlsx(xml: bytes) -> _Extent:
    cells = _FILLED.findall(xml) if _FAR.search(xml) else []
    columns = max(map(_column_number, {letters for letters, _ in cells}), default=0)
    return _Extent(max((int(row) for _, row in cells), default=0), columns, len(cells))


def _of_ods(xml: bytes) -> _Extent:
    row = column = rows = columns = filled = 0
    for part in _ODS_PART.finditer(xml if re.search(rb'-repeated="\d{3}', xml) else b""):
        times = int(found[1]) if (found := _REPEATED.search(part[0])) else 1
        if part[1] == b"table":
            row = 0
        elif part[1] == b"table-row":
            row, column = row + times, 0
        else:
            column += times
            if b"value-type" in part[0]:
                rows, columns, filled = max(rows, row), max(columns, column), filled + 1
    return _Extent(rows, columns, filled)


def check_extent(member: str, xml: bytes) -> None:
    rows, columns, filled = _of_ods(xml) if member == "content.xml" else _of_xlsx(xml)
    if rows * columns > min(max(_HARMLESS, 20 * filled), MOST_CELLS):
        raise TooLargeError(
            f"A sheet reaches to row {rows:,} and column {columns:,}, though only {filled:,} of its cells are filled. "
            "Delete the stray cells far from the table (Ctrl+End goes there), or copy the table to a new workbook."
        )
