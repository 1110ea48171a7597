"""What one cell holds: a number with its unit, a time of day, nothing, or words."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from app.readings.numbers import UnreadableError, split_number
from app.readings.units import Unit, find_unit

Raw = str | float

_BLANKS = {"", "-", "--", "–", "—", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "?"}
DATE = r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?"
_WORDY_DATE = r"\d\d?[- ][a-z]{3,9}[- ]\d{2,4}|[a-z]{3,9} \d\d?,? \d{4}"
_CLOCK = re.compile(
    rf"(?:({DATE}|{_WORDY_DATE})[T, ]+)?(\d{{1,3}}):(\d\d)(?::(\d\d))?(?:[.,:](\d+))?"
    r"\s*([ap])?(?:\.?m\.?)?(?:Z|\s?[-+]\d\d:?\d\d)?(?:\s*->)?",
    re.IGNORECASE | re.ASCII,
)
# As a microcontroller prints: "T1=25.3", or "2: 25.3".
_LABELLED = re.compile(r"([^\W\d][\w ]{0,30}?|\d\d?(?=: ))\s*[:=]\s*(.+)")
_PLUS_OR_MINUS = re.compile(r"^(?:±|\+/?-)\s*\d+(?:[.,]\d+)?\s*")
_DECIMAL = {
    mark: re.compile(
        rf"(?<![\d.,:])(?:0?\{mark}\d+|\d{{4,}}\{mark}\d+|\d+\{mark}(?:\d\d?|\d{{4,}}))(?![\d.,])|\d\{other}\d{{3}}\{mark}\d"
    )
    for mark, other in (".,", ",.")
}


class Measure(NamedTuple):
    value: float
    unit: Unit | None
    label: str = ""


class Clock(NamedTuple):
    date: str
    seconds: float  # taking two parts as hours and minutes
    has_two_parts: bool


Cell = float | Measure | Clock | str | None


def decimal_mark_in(text: str) -> str | None:
    """The mark that these numbers show to be the decimal one. `1,200` shows nothing."""
    counts = {mark: len(pattern.findall(text[:20_000])) if mark in text else 0 for mark, pattern in _DECIMAL.items()}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else None


@lru_cache(maxsize=4096)
def read_cell(raw: Raw, mark: str = ".") -> Cell:
    if not isinstance(raw, str):
        return raw if abs(raw) <= 1e100 else None
    text = raw.strip().lstrip("'")
    if text.lower() in _BLANKS:
        return None
    if ":" in text and (clock := _clock(text)):
        return clock
    label, number = found.groups() if (found := _LABELLED.fullmatch(text)) else ("", text)
    try:
        value, rest = split_number(number, mark)
    except UnreadableError:
        return text
    rest = _PLUS_OR_MINUS.sub("", rest) or (label if label in ("C", "F") else "")
    unit = find_unit(rest) if rest else None
    is_channel = rest[:1] in ("(", "[") and value.is_integer()  # a logger's heading: 101 (°F)
    if is_channel or (rest and not (unit and unit.symbol)):
        return text
    return Measure(value, unit, label) if unit or label else value


def _clock(text: str) -> Clock | None:
    found = _CLOCK.fullmatch(text)
    if found is None:
        return None
    date, first, second, third, fraction, half = found.groups()
    part = float(f"0.{fraction or 0}")
    if third is None and fraction:  # 12:03.5 can only be minutes and seconds
        return Clock("", 60 * int(first) + int(second) + part, False)
    hours = int(first) % 12 + 12 * (half.lower() == "p") if half else int(first)
    return Clock(date or "", 3600 * hours + 60 * int(second) + int(third or 0) + part, not (third or date or half))


def read_column(raws: Sequence[Raw], mark: str) -> list[Cell]:
    """`read_cell` for each, by a short cut for plain numbers."""
    cells: list[Cell] = []
    suffix, unit = "\0", None  # of the latest cell that had a unit
    for raw in raws:
        try:
            if isinstance(raw, str) and "_" not in raw and (mark == "." or "." not in raw):
                digits = raw.removesuffix(suffix)
                value = float(digits if mark == "." else digits.replace(",", "."))
                if math.isfinite(value * 1e208):
                    cells.append(value if len(digits) == len(raw) else Measure(value, unit))
                    continue
        except ValueError:
            pass
        cells.append(cell := read_cell(raw, mark))
        if isinstance(cell, Measure) and not cell.label:
            suffix, unit = str(raw).lstrip(" +-−0123456789.,") or "\0", cell.unit
            if find_unit(suffix) != unit:  # it had an exponent
                suffix = "\0"
    return cells
