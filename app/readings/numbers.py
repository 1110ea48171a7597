"""One parser for every typed number: `0,05`, `3.2e5`, `3,2·10⁵`, `−4`, `50 mm`, `122 °F`."""

import math
import re
import unicodedata
from typing import NamedTuple

from app.physics.notation import plain
from app.readings._compounds import compound_scale
from app.readings.units import find_unit

LONGEST_TEXT = 60

_PLAIN_MARKS = str.maketrans(
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺−–—‐‑\u00a0\u2009\u202f\u3000’٫٬。∗∕⁄",
    "0123456789-+-----    '.'.*//",
    "\u200b\u200e\u200f\u061c\ufeff",  # invisible: they come with right-to-left text and with pasting
) | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\s*
    (?: 10\s*(?:\^|\*\*)\s*[({]?(?P<bare>[-+]?\d+)[)}]?
      | (?P<digits>(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?(?!\d) | [\d.,]*\d[.,]?)
                   (?:(?<=[.,]\d{3})(?:[ ]\d{3})*(?:[ ]\d{1,2})?$)?)
        (?: \s*[eE]\s*(?P<e>[-+]?\d+)
          | \s*[xX×*·⋅]\s*10\s*(?:\^|\*\*|(?=[-+]))\s*[({]?(?P<power>[-+]?\d+)[)}]?
        )?
    )\s*(?P<unit>.*)""",
    re.VERBOSE | re.ASCII | re.DOTALL,
)
_BETWEEN_ITEMS = re.compile(r"[;\n\t]|,\s+|(?<![x×*·])\s+(?=[-−+]?[\d.])")
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(\.\d{3})+"),
    ",": re.compile(r"[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d\d)+,\d{3}"),  # or in lakhs and crores
}
_DEGREES = ("°", "º", "˚", "deg", "degree", "degrees")


class UnreadableError(ValueError):
    """The text is not a number. `choices` holds the ways to read it, where there is more than one."""

    def __init__(self, message: str, choices: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.choices = choices


class Quantity(NamedTuple):
    value: float
    read_as: str


def _decimal(digits: str, mark: str | None, rest: str) -> str:
    """Digits with a decimal point and no grouping. `mark` is the decimal mark, where that is known."""
    digits = re.sub("[ ']", "", digits)
    if "." in digits and "," in digits:
        mark = max(".,", key=digits.rfind)
    elif digits.count(",") > 1 or digits.count(".") > 1:
        mark = "." if "," in digits else ","
    elif mark is None and _GROUPED[","].fullmatch(digits):
        choices = (digits.replace(",", ".") + rest, digits.replace(",", "") + rest)
        raise UnreadableError(
            f"Is that {plain(float(digits.replace(',', '.')), 6)} or {digits.replace(',', '')}?", choices
        )
    elif mark is None or not _GROUPED["," if mark == "." else "."].fullmatch(digits):
        mark = "," if "," in digits else "."
    group = "," if mark == "." else "."
    whole, _, fraction = digits.partition(mark)
    if (group in whole and not _GROUPED[group].fullmatch(whole)) or not (fraction or "0").isdigit():
        raise UnreadableError("The commas and points in this number do not fit together.")
    return f"{whole.replace(group, '') or 0}.{fraction or 0}"


def plain_digits(text: str) -> str:
    """With the digits and signs of any script as ASCII, and superscripts as powers."""
    if text.isascii():
        return text
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", r"^\g<0>", text).translate(_PLAIN_MARKS)
    return re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text)


def split_number(text: str, decimal_mark: str | None = None) -> tuple[float, str]:
    """The number at the start of `text`, and whatever follows it."""
    if len(text) > LONGEST_TEXT:
        raise UnreadableError(f"A number can have at most {LONGEST_TEXT} characters.")
    found = _NUMBER.fullmatch(plain_digits(text).strip())
    if not found:
        raise UnreadableError("Enter a number, such as 0.05 or 3.2e5.")
    exponent = found["bare"] or found["e"] or found["power"]
    digits, unit = found["digits"] or "1", found["unit"].strip()
    if exponent and decimal_mark is None and "." not in digits:
        decimal_mark = ","  # nobody groups thousands in front of a power of ten
    try:
        value = float(f"{found['sign']}{_decimal(digits, decimal_mark, f' {unit}'.rstrip())}e{exponent or 0}")
    except UnreadableError as error:
        raise UnreadableError(str(error), tuple(found["sign"] + choice for choice in error.choices)) from None
    if not math.isfinite(value) or abs(value) > 1e100:
        raise UnreadableError("This number is too large.")
    return value, unit


def read_list(text: str, unit: str) -> list[Quantity]:
    """Numbers parted by semicolons or spaces. A unit after the last one applies to those that have none."""
    items = [item for item in _BETWEEN_ITEMS.split(plain_digits(text).strip()) if item.strip()]
    shared = split_number(items[-1])[1] if items else ""
    return [read_quantity(item if split_number(item)[1] else f"{item} {shared}", unit) for item in items]


def read_quantity(text: str, unit: str = "", *, difference: bool = False) -> Quantity:
    """`text` as a value in `unit`, which is also the unit assumed when none is typed.

    With `difference`, a temperature is an interval: 9 °F is 5 K.
    """
    return in_unit(*split_number(text), unit, difference=difference)


def in_unit(value: float, typed: str, unit: str, *, difference: bool = False) -> Quantity:
    """`value`, with the unit that was `typed` after it, as a value in `unit`."""
    wanted = find_unit(unit)
    if wanted is None:
        raise UnreadableError(f"“{unit}” is not a known unit.")
    if typed:
        is_level = wanted.quantity == "temperature" and not difference  # so its zero matters as well as its size
        given = find_unit(unit if unit == "°C" and typed.lower() in _DEGREES else typed)
        if given and given.symbol and given.quantity == wanted.quantity:
            value = value * given.scale / wanted.scale if difference else wanted.from_base(given.to_base(value))
        elif not is_level and (scale := compound_scale(typed, wanted.symbol)):
            value *= scale
        else:
            expected = f"This field is in {unit}." if unit else "This field has no unit."
            if given and given.symbol:
                raise UnreadableError(f"{given.symbol} is a unit of {given.quantity}. {expected}")
            shown = "".join(filter(str.isprintable, typed))
            raise UnreadableError(f"“{shown}” is not a known unit here. {expected}")
        value = float(f"{value:.13g}")  # drop the dust of the conversion
    return Quantity(value, f"{plain(value, 6)} {unit}".strip())
