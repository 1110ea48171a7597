"""Units built from others, however they are spelt: `W/m2-K`, `Btu/(h·ft²·°F)`, `watts per square metre kelvin`.

A spelling can often be cut up in several ways (`mK` is a millikelvin, or a metre times a kelvin). The unit that the
field expects decides between them.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

_LONGEST = 60
_MOST_FACTORS = 6


class _Factor(NamedTuple):
    scale: float
    powers: tuple[int, ...]  # of the kilogram, metre, second and kelvin
    parts: int = 1


_LENGTH, _TIME, _DEGREE, _MASS = (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1), (1, 0, 0, 0)
_ENERGY, _POWER, _PRESSURE = (1, 2, -2, 0), (1, 2, -3, 0), (1, -1, -2, 0)
# The calorie and the Btu are the International Table's. Every factor is from NIST SP 811.
_FACTORS = {
    spelling: _Factor(scale, powers)
    for powers, units in {
        _LENGTH: {
            "m meter metre": 1.0,
            "cm centimeter centimetre": 1e-2,
            "mm millimeter millimetre": 1e-3,
            "μm micron": 1e-6,
            "km": 1e3,
            "in inch inches": 0.0254,
            "ft foot feet": 0.3048,
        },
        _TIME: {"s sec second": 1.0, "ms": 1e-3, "min minute": 60.0, "h hr hour": 3600.0},
        _DEGREE: {
            "K °K kelvin C °C celsius °celsius centigrade °centigrade °": 1.0,
            "mK millikelvin": 1e-3,
            "F °F fahrenheit °fahrenheit R °R": 5 / 9,
        },
        _MASS: {"kg kilogram": 1.0, "g gram": 1e-3, "lb lbm": 0.45359237},
        _ENERGY: {"J joule": 1.0, "kJ": 1e3, "cal": 4.1868, "kcal": 4186.8, "Btu": 1055.05585},
        _POWER: {"W watt": 1.0, "kW kilowatt": 1e3, "mW milliwatt": 1e-3, "MW": 1e6, "hp": 745.69987},
        _PRESSURE: {"Pa pascal": 1.0, "hPa": 1e2, "kPa": 1e3, "MPa": 1e6, "mmHg torr": 133.3224, "psia": 6894.757},
        (1, 1, -2, 0): {"N": 1.0},
    }.items()
    for spellings, scale in units.items()
    for word in spellings.split()
    for spelling in ([word, f"{word}s"] if len(word) > 3 else [word])
}
_WORDS = [
    (r"\bper\b", "/"),
    (r"(?:deg(?:rees?)?\.?|°|\bo(?=[CF]\b))\s*", "°"),
    (r"\b(?:square|sq)\.?\s*([a-z]+)", r"\g<1>2"),
    (r"\s*squared\b", "2"),
    (r"\^|\*\*|[{}]|\((-?\d)\)", r"\1"),
    (r"-(?!\d)|[()\[\]·⋅•*×._,]", " "),
    (r"^\s*1\s*(?=/)", ""),
]
_POWER_OF = re.compile(r"(?:\s*(-?[1-4]))?\s*")


def _cuts(text: str, any_case: bool, sign: int = 1, room: int = _MOST_FACTORS) -> Iterator[_Factor]:
    """Every way to read `text` as a product. As people write them, all that follows a slash is below the line."""
    if text.startswith("/"):
        text, sign = text[1:].lstrip(), -1
    elif not text:
        yield _Factor(1.0, (0, 0, 0, 0), 0)
    for spelling, factor in _FACTORS.items() if room else ():
        head = text[: len(spelling)]
        if head == spelling or (any_case and head.lower() == spelling.lower()):
            raised = _POWER_OF.match(text, len(spelling))
            assert raised
            power = sign * int(raised[1] or 1)
            for rest in _cuts(text[raised.end() :], any_case, sign, room - 1):
                powers = tuple(power * own + other for own, other in zip(factor.powers, rest.powers, strict=True))
                yield _Factor(factor.scale**power * rest.scale, powers, rest.parts + 1)


def _tidied(text: str) -> str:
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text)).replace("−", "-")
    for pattern, replacement in _WORDS:
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    return text.strip()


def compound_scale(typed: str, wanted: str) -> float | None:
    """How many of `wanted` make one of `typed`. None if they measure different things, or if that is in doubt."""
    # A symbol of our own has its factors apart, so its reading is the one in the fewest parts.
    target = sorted(_cuts(_tidied(wanted), any_case=False), key=lambda cut: cut.parts)
    if not (target and wanted and len(typed) <= _LONGEST):
        return None
    for any_case in (False, True):
        alike = (cut for cut in _cuts(_tidied(typed), any_case) if cut.powers == target[0].powers)
        if scales := {float(f"{cut.scale / target[0].scale:.13g}") for cut in alike}:
            return scales.pop() if len(scales) == 1 else None
    return None
