"""Rows as CSV or xlsx, in which text stays text."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Literal

Cell = str | float | None
Format = Literal["csv", "xlsx"]

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def _inert(cell: Cell) -> Cell:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def spreadsheet(rows: Iterable[Sequence[Cell]], kind: Format) -> bytes:
    """The first row is the headings."""
    if kind == "csv":
        text = io.StringIO()
        # Quoted, so that a spreadsheet which splits at semicolons cannot find a formula inside a name.
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows([_inert(cell) for cell in row] for row in rows)
        return text.getvalue().encode("utf-8-sig")  # without the mark Excel garbles °C
    from xlsxwriter import Workbook

    with Workbook(packed := io.BytesIO(), {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet(), book.add_format({"bold": True})
        top = 0
        for top, row in enumerate(rows):
            if top == 100:  # fitting the columns to every row would take as long as writing them
                sheet.autofit()
            for left, cell in enumerate(row):
                if cell is not None:
                    write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                    write(top, left, cell, None if top else bold)
        if top < 100:
            sheet.autofit()
        sheet.freeze_panes(1, 0)
    return packed.getvalue()
