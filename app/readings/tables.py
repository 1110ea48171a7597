"""A file of readings, in whatever form, as columns of numbers in °C, m, s, V, A and W."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Literal

import numpy as np
from pydantic import Field

from app.errors import InputError, TooLargeError
from app.physics.base import Caution, Output
from app.physics.notation import plain
from app.physics.working import Working
from app.readings import outliers
from app.readings.cells import Cell, Clock, Measure, Raw
from app.readings.clocks import are_day_numbers, are_minutes, elapsed_s
from app.readings.decoding import decode
from app.readings.headings import (
    BASE_UNITS,
    COUNTER,
    DIFFERENCE,
    Quantity,
    _measures,
    quantity_of,
    read_heading,
    words_of,
)
from app.readings.labview import labview_table
from app.readings.layout import NO_NUMBERS, Table, find_table, listed
from app.readings.splitting import split_text
from app.readings.units import Unit, find_unit
from app.readings.workbooks import is_workbook, read_sheets

MOST_FILE_BYTES = 25 * 2**20
_MOST_OUTLIERS = 10

DecimalMark = Literal[".", ","]


class Column(Output):
    name: str
    quantity: Quantity
    unit_found: str | None = Field(description="As the file or the request gave it. Null if neither did.")
    position_m: float | None = Field(description="If the heading gives one, as in “T at 50 mm”.")
    values: list[float | None]
    labels: list[str] | None = Field(description="For a column of words, whose values are all null.")


class Readings(Output):
    rows: int
    row_numbers: list[int] = Field(description="Where each row is in the file, from 1.")
    columns: list[Column]
    warnings: list[Caution]
    sheets: list[str] = Field([], description="Those of a workbook that hold numbers.")
    sheet: str | None = Field(None, description="The one that was read.")


def read_readings(
    data: bytes, decimal_mark: DecimalMark | None = None, units: Sequence[str | None] = (), sheet: str | None = None
) -> Readings:
    """`units` settles, column by column, what the file leaves open or has wrong."""
    if len(data) > MOST_FILE_BYTES:
        raise TooLargeError(f"This is larger than the limit of {MOST_FILE_BYTES // 2**20} MB.")
    work = Working()
    sheets: dict[str, list[list[Raw]]] = {}
    if is_workbook(data):
        sheets, sheet = _sheets(data, sheet, work)
        table = find_table(sheets[sheet], "", decimal_mark, work)
    else:
        table, sheet = _text_table(data, decimal_mark, work), None
    table = _with_channels(table, work)
    filled = [place for place, cells in enumerate(table.columns) if any(cell is not None for cell in cells)]
    columns = []
    for index, place in enumerate(filled):
        chosen = units[index] if index < len(units) else None
        if chosen and not find_unit(chosen):
            raise InputError("units", f"“{chosen}” is not a known unit.")
        columns.append(_column(table, place, index, find_unit(chosen) if chosen else None, work))
    if all(column.labels for column in columns):
        raise InputError("file", NO_NUMBERS)
    _flag_outliers(columns, table.row_numbers, work)
    assumed = [
        f"“{one.name}” in {BASE_UNITS[one.quantity]}"
        for one in columns
        if one.quantity != "unknown" and not one.unit_found
    ]
    if assumed:
        work.warn("unit_assumed", f"The file gives no unit, so these were assumed: {', '.join(assumed)}.")
    warnings = list({warning.message: warning for warning in work.warnings}.values())
    return Readings(
        rows=len(table.row_numbers),
        row_numbers=table.row_numbers,
        columns=columns,
        warnings=warnings,
        sheets=list(sheets),
        sheet=sheet,
    )


def _sheets(data: bytes, chosen: str | None, work: Working) -> tuple[dict[str, list[list[Raw]]], str]:
    """Those that hold numbers, and the one to read."""
    sheets = read_sheets(data)
    counts = {
        name: count
        for name, rows in sheets.items()
        if (count := sum(any(map(str.isdigit, str(cell))) for row in rows[:5000] for cell in row))
    }
    if not counts:
        raise InputError("file", NO_NUMBERS)
    if chosen and chosen not in counts:
        raise InputError("sheet", f"Choose one of the sheets that hold numbers: {listed(list(counts))}.")
    best = chosen or max(counts, key=counts.__getitem__)
    if not chosen and (others := [name for name in counts if name != best]):
        work.warn(
            "sheets_skipped", f"The sheet “{best}” was read, having the most numbers, and not: {', '.join(others)}."
        )
    return {name: sheets[name] for name in counts}, best


def _with_channels(table: Table, work: Working) -> Table:
    """Where one column holds several labelled values in turn, their labels become a last column."""
    for place, cells in enumerate(table.columns):
        if len({cell.label for cell in cells[:500] if isinstance(cell, Measure)} - {""}) > 1:
            labels: list[Cell] = [cell.label or None if isinstance(cell, Measure) else None for cell in cells]
            mixed = listed(sorted(set(map(str, filter(None, labels)))))
            work.warn(
                "mixed_column", f"One column mixes {mixed}. A last column, “Channel”, now says which each row is."
            )
            names = [name or "Value" if index == place else name for index, name in enumerate(table.names)]
            return Table([*names, "Channel"], [*table.unit_texts, ""], [*table.columns, labels], table.row_numbers)
    return table


def _text_table(data: bytes, decimal_mark: str | None, work: Working) -> Table:
    text = decode(data)
    if not re.search(r"\d", text):
        raise InputError("file", NO_NUMBERS)
    rows, separator = split_text(text)
    if not text.startswith("LabVIEW Measurement"):
        return find_table(rows, separator, decimal_mark, work)
    return labview_table(rows, separator, decimal_mark, work)


def _column(table: Table, place: int, index: int, chosen: Unit | None, work: Working) -> Column:
    cells = table.columns[place]
    kinds = Counter(map(type, cells))
    measures = [cell for cell in cells if isinstance(cell, Measure)] if kinds[Measure] else []
    given_name = table.names[place] or (measures[0].label if measures else "")
    name, heading = given_name[:120] or f"Column {index + 1}", read_heading(given_name, table.names)

    def column(
        quantity: Quantity, unit: str | None, values: list[float | None], labels: list[str] | None = None
    ) -> Column:
        return Column.model_construct(
            name=name, quantity=quantity, unit_found=unit, position_m=heading.position_m, values=values, labels=labels
        )

    numbers = kinds[float] + kinds[Measure]
    if kinds[str] > numbers + kinds[Clock] and not (heading.unit and numbers):
        if heading.unit:
            _flag_unread(name, cells, [None] * len(cells), table.row_numbers, work)
        return column("unknown", None, [None] * len(cells), [_label(cell) for cell in cells])
    if kinds[Clock] > numbers:
        values, unit_text = _times(cells, f"{name} {table.unit_texts[place]}", chosen, work)
        _flag_unread(name, cells, values, table.row_numbers, work)
        return column("time", unit_text, values)

    in_cells = Counter(cell.unit for cell in measures if cell.unit).most_common(1)
    stated = find_unit(table.unit_texts[place]) if table.unit_texts[place] else None
    unit = (
        chosen
        or (stated if stated and stated.symbol else None)
        or heading.unit
        or (in_cells[0][0] if in_cells else None)
    )
    quantity = quantity_of(unit) if unit else heading.quantity
    is_difference = quantity in ("temperature", "unknown") and bool(DIFFERENCE.search(name))
    if is_difference:  # a rise of 9 °F is no temperature of 9 °F
        quantity = "unknown"
    values = (
        [_value(cell, unit, quantity) for cell in cells]
        if unit and (measures or unit.symbol not in BASE_UNITS.values())
        else [cell if isinstance(cell, float) else cell.value if isinstance(cell, Measure) else None for cell in cells]
    )
    _flag_unread(name, cells, values, table.row_numbers, work)
    if quantity == "time" and not unit and are_day_numbers(days := [value for value in values if value is not None]):
        return column(
            "time", "days", [None if value is None else round((value - days[0]) * 86_400, 3) for value in values]
        )
    if quantity == "time" and not unit and (first := next(filter(None, values), 0)) > 1e9:  # since 1970
        per_s = 1000 if first > 1e12 else 1
        return column(
            "time", "ms" if per_s > 1 else "s", [value and round((value - first) / per_s, 6) for value in values]
        )
    if quantity == "unknown" and not (unit or is_difference or COUNTER.fullmatch(words_of(name))):
        says_nothing = not given_name or (re.search(r"\d|^value$", name.lower()) and not _measures(name))
        quantity = _guess(values, index) if says_nothing else "unknown"
    return column(quantity, unit.symbol if unit else None, values)


def _label(cell: Cell) -> str:
    return (
        ""
        if cell is None
        else f"{cell:g}"
        if isinstance(cell, float)
        else str(cell if isinstance(cell, str) else cell[0])[:200]
    )


def _value(cell: Cell, unit: Unit, quantity: Quantity) -> float | None:
    """A unit in the cell overrides the column's. Quantities that the lab does not use keep the column's unit."""
    if not isinstance(cell, float | Measure):
        return None
    value, own = (cell, unit) if isinstance(cell, float) else (cell.value, cell.unit or unit)
    if own.quantity != unit.quantity:
        return None
    return round(own.to_base(value) if quantity != "unknown" else unit.from_base(own.to_base(value)), 12)


def _times(cells: list[Cell], heading: str, chosen: Unit | None, work: Working) -> tuple[list[float | None], str]:
    clocks = [cell for cell in cells if isinstance(cell, Clock)]
    in_minutes = are_minutes(clocks, heading)
    if chosen and clocks[0].has_two_parts:
        in_minutes = chosen.symbol != "h"
    if in_minutes is None:
        in_minutes = clocks[0].seconds < 3 * 3600  # a stopwatch starts near nothing, and a lab does not
        way = "minutes and seconds" if in_minutes else "hours and minutes"
        work.warn(
            "unit_assumed",
            f"The times in “{heading.strip()}” were taken as {way}. Choose min or h as its unit to settle it.",
        )
    seconds = iter(elapsed_s(clocks, in_minutes))
    return [next(seconds) if isinstance(cell, Clock) else None for cell in cells], "mm:ss" if in_minutes else "clock"


def _guess(values: list[float | None], index: int) -> Quantity:
    """For a column with no telling name: a rising first one may be anything, and the rest are temperatures."""
    present = np.array([value for value in values if value is not None])
    if index == 0 and len(present) > 1 and (np.diff(present) > 0).all():
        return "unknown"
    return "temperature" if len(present) and 5 < np.median(present) < 600 else "unknown"


def _flag_unread(
    name: str, cells: list[Cell], values: list[float | None], row_numbers: list[int], work: Working
) -> None:
    if values.count(None) > cells.count(None):
        unread = [
            index
            for index, (cell, value) in enumerate(zip(cells, values, strict=True))
            if value is None and cell is not None
        ]
        rows = listed([row_numbers[index] for index in unread])
        work.warn(
            "unreadable_cell",
            f"Row {rows}: “{_label(cells[unread[0]])[:40]}” is not a reading of “{name}”, so the cell is empty.",
        )


def _flag_outliers(columns: list[Column], row_numbers: list[int], work: Working) -> None:
    checked = [column for column in columns if column.quantity in ("temperature", "voltage", "current", "power")]
    arrays = [np.array(column.values, dtype=float) for column in checked]
    found = {
        (place, row)
        for place, column in enumerate(checked)
        for row in outliers.in_column(arrays[place], column.quantity == "temperature")
    }
    warm = [place for place, column in enumerate(checked) if column.quantity == "temperature"]
    if warm and len(row_numbers) < 5:
        found |= {(warm[place], row) for place, row in outliers.in_rows(np.array([arrays[place] for place in warm]))}
    for place, row in sorted(found)[:_MOST_OUTLIERS]:
        value = f"{plain(arrays[place][row], 5)} {BASE_UNITS[checked[place].quantity]}"
        work.warn("outlier", f"Row {row_numbers[row]}: {value} in “{checked[place].name}” stands out. Is it a typo?")
    if len(found) > _MOST_OUTLIERS:
        work.warn("outlier", f"{len(found) - _MOST_OUTLIERS} more values are far from their neighbours.")
