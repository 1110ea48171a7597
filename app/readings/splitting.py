"""Text to rows of cells, whatever parts them."""

import csv
import re
from collections import Counter
from collections.abc import Iterable

from app.errors import InputError, TooLargeError
from app.readings.cells import DATE, Raw, read_cell
from app.readings.layout import MOST_CELLS, MOST_COLUMNS
from app.readings.units import find_unit

_SEPARATORS = ("\t", ";", "|", ",", " ")
_SAMPLE = 150
_MOST_LINES, _MOST_EMPTY_LINES, _LONGEST_LINE = 2_000_000, 250_000, 100_000
_EMPTY = " \t\r\n,;"
_ARROW = re.compile(r"(?<=\d) -> ")  # after the Arduino serial monitor's time
_TOKEN = re.compile(rf'"[^"]*"|(?:(?:{DATE}) )?\d+:\d\d\S*(?: [APap][Mm]\b)?|\S+')


def split_text(text: str) -> tuple[list[list[Raw]], str]:
    """One row for each line, so that errors can name it; and the separator."""
    lines = _lines(text)
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE):
        lines[0], separator = "", declared[1]
    else:
        filled = list(filter(str.strip, lines))
        filled = filled[:: max(len(filled) // _SAMPLE, 1)] + filled[:20]
        separator = max(
            _SEPARATORS, key=lambda candidate: _fit([_ARROW.sub(candidate, line) for line in filled], candidate)
        )
        if separator == "," and _is_one_column(filled):
            separator = "\t"
    if separator != " " and sum(line.count(separator) + 1 for line in lines) > 2 * MOST_CELLS:
        raise TooLargeError(f"A table can have at most {MOST_COLUMNS} columns and {MOST_CELLS:,} cells.")
    if " -> " in text:
        lines = [_ARROW.sub(separator, line) for line in lines]
    return (_by_spaces(lines) if separator == " " else _by_separator(lines, separator, '"' in text)), separator


def _lines(text: str) -> list[str]:
    """Their sizes are checked before anything is made of them. Empty rows at the end are dropped."""
    end = re.compile(r"[\r\n]").search(text, len(text.rstrip(_EMPTY)))
    text = text[: end.start()] if end else text
    if (
        count := max(text.count("\n"), text.count("\r") * ("\n" not in text or "\r\r\n" not in text)) + 1
    ) > _MOST_LINES:
        raise TooLargeError(f"This has {count:,} lines, and the limit is {_MOST_LINES:,}.")
    lines = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n", 2 * _MOST_LINES)
    if len(longest := max(lines, key=len)) > _LONGEST_LINE:
        raise TooLargeError(f"Row {lines.index(longest) + 1} is longer than the limit of {_LONGEST_LINE:,} characters.")
    if (empty := sum(not line.strip(_EMPTY) for line in lines)) > _MOST_EMPTY_LINES:
        raise TooLargeError(f"This has {empty:,} empty lines, and the limit is {_MOST_EMPTY_LINES:,}. Delete them.")
    return lines


def _fit(lines: list[str], separator: str) -> float:
    """How much of the text this separator turns into numbers. Spaces win only by a clear margin."""
    rows: Iterable[list[Raw]] = (
        (list(_words(line[:2000])[0]) for line in lines)
        if separator == " "
        else _by_separator([line[:2000] for line in lines], separator, True)
    )
    digits: Counter[int] = Counter()  # by the width of their row
    for row in rows:
        for cell in map(str, row):
            is_read = not isinstance(read_cell(cell), str | None) or re.fullmatch(DATE, cell.strip())
            if is_read and not cell.rstrip().endswith(","):
                digits[len(row)] += sum(map(str.isdigit, cell))
    if separator == " ":  # the numbers in notes do not count towards a table
        return 0.8 * max(digits.values(), default=0)
    # Where two fit alike, one that is never used loses.
    return digits.total() * (1 if any(separator in line for line in lines) else 0.7)


def _is_one_column(lines: list[str]) -> bool:
    """`25,1` on every line, under a heading with no comma, is a decimal comma."""
    pairs = [bool(re.fullmatch(r"\s*-?\d+(,\d+)?\s*", line)) for line in lines]
    words = [line for line, is_pair in zip(lines, pairs, strict=True) if not is_pair]
    return any(pairs) and bool(words) and not any("," in line for line in words)


def _by_separator(lines: list[str], separator: str, has_quotes: bool) -> list[list[Raw]]:
    if not has_quotes:
        return [line.split(separator) for line in lines]  # type: ignore[misc]
    try:
        # A quoted cell may hold a line break, but a stray quote must not swallow the lines after it.
        reader = csv.reader(
            (f"{line} " if line.count('"') % 2 else line for line in lines), delimiter=separator, skipinitialspace=True
        )
        rows: list[list[Raw]] = []
        for row in reader:
            if reader.line_num - len(rows) > 3:
                raise csv.Error
            rows += [*([] for _ in range(reader.line_num - len(rows) - 1)), list(row)]
    except (csv.Error, ValueError):
        return [[cell.strip('"') for cell in line.split(separator)] for line in lines]
    return rows


def _words(line: str) -> tuple[list[str], list[tuple[int, int]]]:
    """The cells of a line parted by spaces, and where each lies. A unit stays with what it follows."""
    spans: list[tuple[int, int]] = []
    for token in _TOKEN.finditer(line):
        word, before = token[0], line[slice(*spans[-1])] if spans else ""
        is_near = bool(spans) and token.start() - spans[-1][1] == 1
        is_unit = (before[-1:].isdigit() and not before[0].isalpha() and find_unit(word)) or word[0] in "([°"
        is_open = before.count("(") + before.count("[") > before.count(")") + before.count("]")
        if is_near and (is_open or before[-1] in ":=" or (is_unit and before[-1] not in ")]" and before[0] != "°")):
            spans[-1] = spans[-1][0], token.end()
        else:
            spans.append(token.span())
    return [line[slice(*span)].strip('"') for span in spans], spans


def _by_spaces(lines: list[str]) -> list[list[Raw]]:
    is_plain = re.compile(r"[-+\d\s.,:eE]*").fullmatch
    has_date = re.compile(DATE).search
    rows = [
        line.split() if is_plain(line) and not (":" in line and has_date(line)) else _words(line)[0] for line in lines
    ]
    numeric = [
        index for index, row in enumerate(rows) if row and (row[-1][:1] in "+-−.0123456789" or row[0][:1].isdigit())
    ]
    if not numeric:
        return rows  # type: ignore[return-value]
    width = Counter(len(rows[index]) for index in numeric).most_common(1)[0][0]
    width = max(width, *(len(rows[index]) for index in numeric[:2000] if is_plain(lines[index])), 0)
    model = next(index for index in numeric if len(rows[index]) == width)
    for index, row in enumerate(rows):
        if len(row) == width:
            model = index if is_plain(lines[index]) else model
        elif row and not is_plain(lines[index]) and len(wide := re.split(r"\s{2,}|\t", lines[index].strip())) == width:
            rows[index] = wide  # headings of several words
        elif 0 < len(row) < width:
            rows[index] = _aligned(lines[index], lines[model], index + 1, is_last=index >= numeric[-1]) or row
    return rows  # type: ignore[return-value]


def _aligned(line: str, model: str, number: int, is_last: bool) -> list[str] | None:
    """A short row's cells, each under the cell of a full row that it overlaps."""
    (words, spans), columns = _words(line), _words(model)[1]
    places = [
        [place for place, (left, right) in enumerate(columns) if start < right and left < end] for start, end in spans
    ]
    is_numbers = not any(isinstance(read_cell(word), str) for word in words)
    is_units = all(find_unit(word) for word in words)
    if (is_numbers or is_units) and "  " in model and all(len(found) == 1 for found in places):
        by_place = {found[0]: word for found, word in zip(places, words, strict=True)}
        if len(by_place) == len(words):
            return [by_place.get(place, "") for place in range(len(columns))]
    if is_numbers and len(words) > 1 and not is_last:
        raise InputError(
            "file",
            f"Row {number} has {len(words)} values where others have {len(columns)}, and spaces do not show which is "
            "missing. Put a dash in its place.",
        )
    return None
