"""Finding the table among titles, notes and blank rows."""

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile, takewhile, zip_longest
from typing import NamedTuple

import numpy as np

from app.errors import InputError, TooLargeError
from app.physics.working import Working
from app.readings.cells import Cell, Raw, decimal_mark_in, read_cell, read_column
from app.readings.headings import COUNTER, read_heading, words_of
from app.readings.units import find_unit

MOST_COLUMNS = 256
MOST_CELLS = 8_000_000
NO_NUMBERS = "No table of numbers was found. Check that this is the right file, or paste the cells."

_SUMMARY = re.compile(
    r"(mean|average|avg|total|sum|std|stdev|min|max|media|média|promedio|moyenne|mittel\w*)\b", re.IGNORECASE
)
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,])")


class Table(NamedTuple):
    names: list[str]
    unit_texts: list[str]  # from a row of units, or from a heading that spans the column
    columns: list[list[Cell]]
    row_numbers: list[int]  # in the file, from 1


def listed(numbers: Sequence[object]) -> str:
    return ", ".join(map(str, numbers[:6])) + (f" and {len(numbers) - 6} more" if len(numbers) > 6 else "")


def _text(raw: Raw) -> str:
    return " ".join(raw.split()).lstrip("#% ") or raw.strip() if isinstance(raw, str) else f"{raw:g}"


class _Grid:
    """The rows that are not blank, read cell by cell."""

    def __init__(self, rows: list[list[Raw]], separator: str, decimal_mark: str | None, work: Working) -> None:
        self.numbers = [number for number, row in enumerate(rows, 1) if len(row) > row.count("") + row.count(" ")]
        self.rows = [rows[number - 1] for number in self.numbers]
        if max(map(len, self.rows), default=0) > MOST_COLUMNS:
            self.rows = [
                row[: max((place for place, cell in enumerate(row, 1) if cell != ""), default=0)] for row in self.rows
            ]
        width = max(map(len, self.rows), default=0)
        if width > MOST_COLUMNS or width * len(self.rows) > MOST_CELLS:
            raise TooLargeError(f"A table can have at most {MOST_COLUMNS} columns and {MOST_CELLS:,} cells.")
        raws = list(zip_longest(*self.rows, fillvalue=""))
        samples = [
            "\n".join(raw for raw in column[:: max(len(column) // 1000, 1)] if isinstance(raw, str)) for column in raws
        ]
        shown = [decimal_mark_in(sample) for sample in samples]
        usual = max(".,", key=shown.count) if any(shown) else None
        self.columns = []
        for column, sample, own in zip(raws, samples, shown, strict=True):
            doubtful = None if own or decimal_mark else _THOUSANDS.search(sample)
            mark = (
                decimal_mark or own or usual or ("," if doubtful and "," in doubtful[0] and separator != "," else ".")
            )
            if doubtful and (mark not in doubtful[0] or (mark == "," and not usual)):
                way = "a decimal mark" if mark in doubtful[0] else "marking thousands"
                work.warn(
                    "ambiguous_number",
                    f"In “{doubtful[0]}” the mark was taken as {way}. If that is wrong, choose the decimal mark.",
                )
            self.columns.append(read_column(column, mark))
        shape = (len(self.columns), len(self.rows))
        self.is_text = np.array(
            [[type(cell) is str for cell in column] for column in self.columns], dtype=bool
        ).reshape(shape)
        self.is_value = (
            np.array([[cell is not None for cell in column] for column in self.columns], dtype=bool).reshape(shape)
            & ~self.is_text
        )

    def texts(self, index: int) -> list[str]:
        return [*map(_text, self.rows[index]), *[""] * (len(self.columns) - len(self.rows[index]))]


def find_table(rows: list[list[Raw]], separator: str, decimal_mark: str | None, work: Working) -> Table:
    grid = _Grid(rows, separator, decimal_mark, work)
    if not grid.is_value.any():
        raise InputError("file", NO_NUMBERS)
    if edge := _edge_of_side_notes(grid):
        work.warn("rows_skipped", "The notes to the right of the table were left out.")
        grid = _Grid([row[:edge] for row in rows], separator, decimal_mark, work)
    if turned := _turned(grid):
        work.warn("transposed", "The file has a row for each quantity, so its rows have become columns.")
        grid = _Grid(turned, separator, decimal_mark, work)
    block = _main_block(grid)
    first = block[0]
    above: Iterator[int] = reversed(range(max(first - 6, 0), first))
    above = dropwhile(lambda index: not _is_heading(grid, index, block), above)  # past a note under the headings
    headings = sorted(takewhile(lambda index: _is_heading(grid, index, block), above))[-3:]
    if not headings and len(block) > 1 and (grid.is_text[:, first] & grid.is_value[:, block[1]]).any():
        headings, block = [first], block[1:]  # headings that are numbers, such as positions
    _check_widths(grid, block, headings, separator, work)

    used = {*block, *headings}
    skipped = [
        index
        for index in range(len(grid.rows))
        if index not in used and (grid.is_value[:, index].any() or block[0] < index < block[-1])
    ]
    if skipped:
        example = " ".join(filter(None, grid.texts(skipped[0])))[:60]
        numbers = listed([grid.numbers[index] for index in skipped])
        work.warn(
            "rows_skipped",
            f"These rows are not part of the table and were left out: {numbers}. The first is “{example}”.",
        )
    names, unit_texts = _names([grid.texts(index) for index in headings], len(grid.columns))
    return Table(
        names,
        unit_texts,
        [[column[index] for index in block] for column in grid.columns],
        [grid.numbers[index] for index in block],
    )


def _edge_of_side_notes(grid: _Grid) -> int | None:
    """The empty column after which there are only a few names, each with its value."""
    is_filled = (grid.is_value | grid.is_text).any(axis=1)
    for edge in (np.flatnonzero(~is_filled[:-1] & is_filled[1:])).tolist():
        table, notes = grid.is_value[:edge].any(axis=0), grid.is_value[edge:].any(axis=0)
        are_named = notes.any() and grid.is_text[edge + 1, notes].all()
        if are_named and notes.sum() < table.sum() and ((notes & ~table).any() or 2 * notes.sum() <= table.sum()):
            return int(edge)
    return None


def _main_block(grid: _Grid) -> list[int]:
    """The rows of the largest table. A row of words starts another, unless it repeats this one's headings."""
    values, texts = grid.is_value.sum(axis=0), grid.is_text.sum(axis=0)
    blocks: dict[tuple[str, ...], list[int]] = {}
    block = blocks.setdefault((), [])
    for index, (value_count, text_count) in enumerate(zip(values.tolist(), texts.tolist(), strict=True)):
        if value_count:
            block.append(index)
        elif text_count > 1 and not _is_note(grid, index, block):
            block = blocks.setdefault(tuple(grid.texts(index)), [])
    heading, block = max(blocks.items(), key=lambda entry: int(values[entry[1]].sum()))
    # Within it, a note or a summary has words where the table has numbers.
    numeric = grid.is_value[:, block].sum(axis=1) >= grid.is_text[:, block].sum(axis=1)
    numeric &= grid.is_value[:, block].any(axis=1)
    good, bad = grid.is_value[numeric].sum(axis=0).tolist(), grid.is_text[numeric].sum(axis=0).tolist()
    leads = np.argmax(grid.is_value | grid.is_text, axis=0)
    opens_with_words = grid.is_text[leads, np.arange(len(leads))].tolist()

    def is_data(index: int) -> bool:
        if not opens_with_words[index]:
            return bool(good[index] and good[index] >= bad[index])
        is_within = bool(heading) and index != block[-1]  # so half a row of numbers is a reading with a slip in it
        is_summary = _SUMMARY.match(_text(grid.rows[index][leads[index]]))
        return bool(good[index] and good[index] + is_within > bad[index] and not is_summary)

    return list(filter(is_data, block)) or block


def _is_note(grid: _Grid, index: int, block: list[int]) -> bool:
    """Words between two rows of one table, too few to be the headings of another."""
    if not block or index + 1 == len(grid.rows):
        return False
    before, after = grid.is_value[:, block[-1]], grid.is_value[:, index + 1]
    is_prose = not any(read_heading(text).unit for text in grid.texts(index))
    return bool((before == after).all() and before.sum() > 1 and is_prose)


def _is_heading(grid: _Grid, index: int, block: list[int]) -> bool:
    texts, filled = grid.texts(index), grid.is_value[:, block[:200]].any(axis=1)
    over = [text for text, is_filled in zip(texts, filled, strict=True) if is_filled and text]
    if grid.is_value[filled, index].any() and not all(
        read_heading(text).position_m is not None for text in over[1:] or over
    ):
        return False
    # One cell over several columns is a title, unless it gives their unit.
    return len(over) > 1 or (len(over) == 1 and (int(filled.sum()) == 1 or read_heading(over[0]).unit is not None))


def _names(headings: list[list[str]], width: int) -> tuple[list[str], list[str]]:
    """From up to three rows: one of names, one of units below it, and one above whose cells span several columns."""
    units = [""] * width
    stated = [text for text in (headings[-1] if headings else []) if read_cell(text) is not None]  # a dash is none
    known = sum(bool(find_unit(text) or re.fullmatch(r"[(\[].{0,12}[)\]]|[°º]", text)) for text in stated)
    if len(headings) > 1 and (2 * known > len(stated) or not stated):
        *headings, units = headings
    names = headings[-1] if headings else [""] * width
    if len(headings) > 1:
        spanning = ""
        for place, above in enumerate(headings[-2]):
            spanning = above or spanning
            if not names[place]:
                names[place] = above
            elif (
                not units[place]
                and (unit := read_heading(spanning).unit)
                and read_heading(names[place]).quantity in ("unknown", unit.quantity)
            ):
                units[place] = (
                    "" if read_heading(names[place]).unit or COUNTER.fullmatch(words_of(names[place])) else unit.symbol
                )
    return names, units


def _check_widths(grid: _Grid, block: list[int], headings: list[int], separator: str, work: Working) -> None:
    """Too many numbers in a row mean that one was split, and the rest are in the wrong columns."""
    reach = len(grid.columns) - np.argmax(grid.is_value[::-1, block], axis=0)
    named = max((place for index in headings for place, text in enumerate(grid.texts(index), 1) if text), default=0)
    usual = int(np.median(reach) + 0.5)
    are_whole = separator == "," and not any("." in str(raw) for index in block[:50] for raw in grid.rows[index])
    allowed = named if named and are_whole else max(named, usual)
    if separator and (named or separator == ",") and (wide := np.flatnonzero(reach > allowed)).size:
        hint = (
            " If a comma is a decimal mark there, part the columns with semicolons instead." if separator == "," else ""
        )
        raise InputError(
            "file",
            f"Row {grid.numbers[block[wide[0]]]} has {reach[wide[0]]} values, in a table of {allowed} columns.{hint}",
        )
    if short := [grid.numbers[index] for index in block if len(grid.rows[index]) < usual]:
        work.warn("short_row", f"These rows end early, so their last columns are empty: {listed(short)}.")


def _turned(grid: _Grid) -> list[list[Raw]] | None:
    """The table turned on its side, if the first cell of each row names a quantity and its own unit or kind."""
    rows = np.flatnonzero(grid.is_value.any(axis=0)).tolist()
    lead = int(np.argmax((grid.is_value | grid.is_text)[:, rows].any(axis=1)))
    if not 2 <= len(rows) <= MOST_COLUMNS or not grid.is_text[lead, rows].all():
        return None
    found = [read_heading(grid.texts(index)[lead]) for index in rows]
    known = [heading for heading in found if heading.quantity != "unknown"]
    is_telling = len({heading.quantity for heading in known}) > 1 or all(heading.unit for heading in known)
    if 2 * len(known) <= len(rows) or not is_telling:
        return None
    return [list(column) for column in zip_longest(*(grid.rows[index] for index in rows), fillvalue="")]
