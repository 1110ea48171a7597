"""What a column's heading says: its quantity, its unit, and where its thermocouple is."""

import contextlib
import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from app.readings._vocabulary import AMBIENT as AMBIENT
from app.readings._vocabulary import measures_in
from app.readings.numbers import UnreadableError, read_quantity
from app.readings.units import Unit, find_unit

Quantity = Literal["temperature", "distance", "time", "voltage", "current", "power", "unknown"]

BASE_UNITS: dict[Quantity, str] = {
    "temperature": "°C",
    "distance": "m",
    "time": "s",
    "voltage": "V",
    "current": "A",
    "power": "W",
}
COUNTER = re.compile(
    r"(s ?l? ?|sr ?)?(run|trial|test|n[or°º]?|#|index|reading|sample|scan|id|point|obs\w*)( ?(no|number|#))?",
    re.IGNORECASE,
)
DIFFERENCE = re.compile(
    r"[Δ∆]|delta|\bdiff|\b(rise|drop|excess|dt)\b"
    r"|^\(?t[_ ]?(s|w|\d+|surf\w*|wall|avg|mean)? ?[-−–] ?t[_ ]?(∞|(a|amb\w*|air|inf|f|\d+)\b)",
    re.IGNORECASE,
)
# A unit that the lab does not know. The "min" of L/min is no time, and an angle is no temperature.
_FOREIGN = re.compile(
    r"(^|[\s(\[,_])(k?g|m?l|lb|gal|m[3³]|ft[3³]|rev|r|[°º]?[ck]|[cm]?m|ft|k?j)\s*/\s*(s|sec|min|h|hr|m)\b"
    r"|[(\[]\s*([°º]|deg|degrees|rad|rpm|hz|lux|%\s*rh)\s*[)\]]",
    re.IGNORECASE,
)
_WITHIN = re.compile(
    r"[°º]\s?[CFK](?![a-z])|[℃℉]|\bm\s?s\^?[-−⁻][1¹]|(?<![a-z])deg(?:rees)?[\s_.]*[CF](?![a-z])", re.IGNORECASE
)
_BRACKETED = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))+)[)\]}]")
_TRAILING = re.compile(
    r"(?:\s+in\s+|\s*[/,]\s*|[\s_-]+|(?=[°º℃℉])|(?-i:(?<=[a-z])(?=[CFK]$)))"
    r"((?:deg(?:rees?)?\.?[\s_]*|[°º]\s*)?[^\s_,/-]+)\s*$",
    re.IGNORECASE,
)
_POSITION = re.compile(r"(?<![\w.,])(\d+(?:[.,]\d+)?\s*(?:mm|cm|m|in))\b")


class Heading(NamedTuple):
    quantity: Quantity
    unit: Unit | None
    position_m: float | None


def words_of(name: str) -> str:
    """In lower case, without brackets or punctuation."""
    return " ".join(re.sub(r"[_.\-]", " ", _BRACKETED.sub(" ", name)).lower().split())


def quantity_of(unit: Unit) -> Quantity:
    return next((quantity for quantity in BASE_UNITS if quantity == unit.quantity), "unknown")


def _measures(name: str) -> dict[str, float]:
    return measures_in(words_of(name[:200]), "T" in name[:2])


def _named(name: str) -> Quantity:
    points = _measures(name)
    best = max(points, key=points.__getitem__, default="")
    return next((quantity for quantity in BASE_UNITS if quantity == best), "unknown")


def read_heading(name: str, others: Sequence[str] = ()) -> Heading:
    name, position_m = re.sub(r"(?i)\btype[- ][JKTEN]\b|\b[JKTEN][- ]type\b", "", name[:200]), None
    if found := _POSITION.search(name):
        with contextlib.suppress(UnreadableError):
            position_m = read_quantity(found[1], "m").value
        name = name.replace(found[1], " ")
    named, unit = _named(name), _unit_in(name, others)
    if not unit and _FOREIGN.search(name):
        return Heading("unknown", None, None)
    if position_m is not None and named == "unknown":
        named = "temperature"
    return Heading(quantity_of(unit) if unit else named, unit, position_m)


def _unit_in(name: str, others: Sequence[str]) -> Unit | None:
    for inside in reversed(_BRACKETED.findall(name)):
        if (unit := find_unit(inside.rpartition(",")[2].strip().removeprefix("in "))) and unit.symbol:
            return unit
    if (unit := find_unit(name)) and unit.symbol and (len(name) > 1 or name in "VAWs"):
        return unit
    if compound := _FOREIGN.search(name):
        return find_unit(compound[0].strip(" ,_")) if compound[2] else None
    return _last_word(name, others) or _mid_heading(name)


def _mid_heading(name: str) -> Unit | None:
    """As in "Temp, °F (logger 100)" or "time_min_run2"."""
    if found := _WITHIN.search(name):
        return find_unit(found[0])
    bare = _BRACKETED.sub(" ", name).strip()
    words = re.split(r"[\s_,/]+", bare)
    for place, word in enumerate(words[1:], 1):
        is_last = place == len(words) - 1 and bare == name.strip()  # which `_last_word` has turned down
        unit = None if is_last or word in ("in", "of", "a", "f", "k") else find_unit(word)
        if unit and quantity_of(unit) == _named(" ".join(words[:place])) != "unknown" and len(words[0]) > 1:
            return unit
    return None


def _last_word(name: str, others: Sequence[str]) -> Unit | None:
    found = _TRAILING.search(name)
    unit = find_unit(found[1]) if found else None
    if not (found and unit and unit.symbol) or re.fullmatch(r"T[_ ][fk]", name):  # a subscript: film, fluid
        return None
    # A last word may be no unit at all: "T in", "Sensor A", or F among "Thermocouple D, E, F".
    stem = name[: found.start(1)]
    is_lettered = len(found[1]) == 1 and any(other[:-1] == stem and not find_unit(other[-1:]) for other in others)
    is_certain = len(found[1]) > 1 and found[1].lower() not in ("in", "of", "min")
    return unit if is_certain or (_named(name[: found.start()]) == quantity_of(unit) and not is_lettered) else None
