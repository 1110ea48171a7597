"""A class list as a registry exports it. Its cells stay text, so that an id keeps its leading zeros."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from app.errors import InputError, TooLargeError
from app.physics.base import Caution, Output
from app.readings.cells import Raw
from app.readings.decoding import _encoding, decode
from app.readings.layout import listed
from app.readings.splitting import _by_separator
from app.readings.workbooks import is_workbook, read_sheets

MOST_LIST_BYTES = 2 * 2**20
MOST_STUDENTS = 5000
_MOST_COLUMNS = 60
_LONGEST = 120

# For each part, the headings that name it, the surest first.
_NOT_A_PERSON = r"(?!.*(course|module|class|unit|program|section|group|tutor|father|mother|parent|user|file))"
_HEADINGS = {
    "id": [
        r"(student|sis user|reg\w*|enrol+ment|matric\w*|admission|candidate|roll) ?(id|no|nr|number|num|code)\b",
        r"^(id|id number|usn|prn|sid|roll|matrikelnummer|matricule)$",
        r"^(?!.*(course|module|class|section|group)).*\bid\b",
        r"user ?name|login|e ?mail",
    ],
    "name": [
        r"^(first|given|fore) ?names?$|^vorname$|^prénom$",
        rf"^{_NOT_A_PERSON}(?!last|sur|family).*name",
        "^student$|^nom$",
    ],
    "surname": [r"^(last|family|sur) ?names?$|^nachname$"],
    "section": [r"lab (section|group|batch)", r"section|batch|group|tutorial|division", r"^(class|sec|div)$"],
}
PARTS = tuple(_HEADINGS)


class Listed(NamedTuple):
    id: str
    name: str
    section: str


class ClassList(Output):
    headings: list[str]
    columns: dict[str, int]  # the place of each part that was found, from 1
    students: list[Listed]
    problem: str  # why it cannot be used with these columns
    warnings: list[Caution]


def _text(cell: Raw) -> str:
    text = f"{cell:.0f}" if isinstance(cell, float) and cell.is_integer() else str(cell)
    text = re.sub(r'^="?(\d+)"?$', r"\1", text)  # how a registry protects leading zeros from a spreadsheet
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def _rows(data: bytes) -> list[list[str]]:
    if len(data) > MOST_LIST_BYTES:
        raise TooLargeError(f"A class list can be at most {MOST_LIST_BYTES // 2**20} MB.")
    if is_workbook(data):
        rows = max(read_sheets(data).values(), key=len, default=[])
    else:
        lines = re.split(r"\r*\n|\r", decode(data))
        bare = [re.sub(r'"[^"]*"', "", line) for line in lines[:200]]
        separator = max("\t;|,", key=lambda mark: sum(mark in line for line in bare) * (1 if mark == "," else 1.2))
        rows = _by_separator(lines, separator, has_quotes=True)
    return [[_text(cell) for cell in row[:_MOST_COLUMNS]] for row in rows]


def _named(row: list[str]) -> dict[str, int]:
    words = [" ".join(re.findall(r"[^\W_]+", cell.lower())) for cell in row]
    found: dict[str, int] = {}
    for part, patterns in _HEADINGS.items():
        places = (place for pattern in patterns for place, cell in enumerate(words, 1) if re.search(pattern, cell))
        if place := next((place for place in places if place not in found.values() and "@" not in row[place - 1]), 0):
            found[part] = place
    return found


def read_class_list(data: bytes, chosen: Mapping[str, int] | None = None) -> ClassList:
    """`chosen` gives the column of any part, from 1, or 0 for none."""
    rows = _rows(data)
    filled = [place for place, row in enumerate(rows) if any(row)]
    if not filled:
        raise InputError("file", "This file has no rows. It needs each student’s id and name.")
    top = max(filled[:30], key=lambda place: len(_named(rows[place])))
    columns, width = _named(rows[top]), max(map(len, rows))
    headings = [cell[:60] for cell in rows[top]] + [""] * (width - len(rows[top]))
    if len(columns) < 2:  # no headings: an id has digits, and a name has none
        top, headings, first = -1, [""] * width, rows[filled[0]]
        is_swapped = width > 1 and not re.search(r"\d", first[0]) and bool(re.search(r"\d", "".join(first[1:2])))
        columns = dict(
            zip(
                ["name", "id", "section"] if is_swapped else ["id", "name", "section"],
                range(1, width + 1),
                strict=False,
            )
        )
    columns = {part: place for part, place in (columns | dict(chosen or {})).items() if 0 < place <= width}
    repeated = rows[top] if top >= 0 else None  # a printed list has its headings on every page
    body = {place + 1: rows[place] + [""] * width for place in filled if place > top and rows[place] != repeated}
    students, problem, warnings = _students(body, columns)
    if not is_workbook(data) and not data.isascii() and not _encoding(data).startswith("utf"):
        message = (
            "The file does not say how its letters are stored. If a name looks wrong, save it as CSV UTF-8 or xlsx."
        )
        warnings.append(Caution(code="encoding_guessed", message=message))
    named = [heading or f"Column {place}" for place, heading in enumerate(headings, 1)]
    return ClassList(headings=named, columns=columns, students=students, problem=problem, warnings=warnings)


def _students(rows: dict[int, list[str]], columns: dict[str, int]) -> tuple[list[Listed], str, list[Caution]]:
    if "id" not in columns or not columns.keys() & {"name", "surname"}:
        return [], f"No column was found for each student’s {'name' if 'id' in columns else 'id'}. Say which it is.", []
    found: dict[int, Listed] = {}
    for number, row in rows.items():
        student_id, name, surname, section = (row[columns[part] - 1] if part in columns else "" for part in PARTS)
        found[number] = Listed(student_id, f"{name} {surname}".strip()[:_LONGEST], section[:40])
    notes = [number for number, one in found.items() if not (one.id and one.name) and sum(map(bool, rows[number])) < 2]
    found = {number: one for number, one in found.items() if number not in notes}
    students = list(dict.fromkeys(found.values()))
    counts = Counter(one.id for one in students)
    problems = {
        "These rows have no id": [number for number, one in found.items() if not one.id],
        f"These rows have an id of over {_LONGEST} characters": [
            n for n, one in found.items() if len(one.id) > _LONGEST
        ],
        "These rows give one id to different students": [
            n for n, one in found.items() if one.id and counts[one.id] > 1
        ],
    }
    problem = next((f"{words}: {listed(numbers)}." for words, numbers in problems.items() if numbers), "")
    if not 0 < len(students) <= MOST_STUDENTS:
        problem = f"This has {len(students)} students, and a class list can have 1 to {MOST_STUDENTS}."
    warnings = (
        [Caution(code="rows_skipped", message=f"These rows are not students, and were left out: {listed(notes)}.")]
        if notes
        else []
    )
    if len(students) < len(found):
        warnings.append(Caution(code="rows_repeated", message="Some students are listed twice, and were taken once."))
    return students, problem, warnings
