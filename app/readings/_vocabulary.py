"""What the words of a heading suggest that its column measures, and how strongly."""

import re
from collections import defaultdict

NOUN, SYMBOL, PLACE = 4.0, 3.0, 2.9  # points, on the scale of log odds
AMBIENT = (
    r"amb|\bair\b|aire|room|\binf|∞|luft|umgebung|raum|^t ?(a|air|inf|env)\b|fluid|water|surround|outdoor"
    r"|\blab\b|^tlab|\bbath\b"
)

# Each names what is measured: an "air speed" is a speed, and a "thermocouple angle" is an angle.
_NOUNS = {
    "temperature": r"temp(?!o\b|s\b)|темп|温度",
    "time": r"time|tiempo|tempo\b|temps\b|zeit|clock|elapsed|dur[aé]|zaman|^x value|\bhora|время|时间|millis",
    "voltage": r"volt|tensi|spannung",
    "current": r"curr|\bamp|corri?ente|courant|strom\b|stromst",
    "power": r"power|watt|pot[eê]n|puiss|leistung|heat input",
    "distance": r"dist|posi|height|depth|location|length|altura|höhe",
    "speed": r"speed|veloc|vitesse|geschwind|anemom|\bvel\b|\bwind\b|скорост",
    "heat flux": r"flux",
    "mass flow": r"flow|caudal|débit|vazão",
    "head": r"manomet|\bhead\b",
    "other": r"angle|winkel|ángulo|\b(no|nr|num|number|id|index|rh|rpm|re|nu|ra|gr|pr)\b|#|humid|feucht|press|druck"
    r"|resist|\bmass\b(?! flow)|weight|\barea\b|reynolds|nusselt|rayleigh|coeff|conductiv|emissiv|densit|viscos|duty"
    r"|pwm|status|count",
}
_SYMBOLS = {
    "temperature": r"t ?(c ?)?\d|tc|t ?(s|w)\b|t(in|out|lab|surf)",
    "voltage": r"[vu]\b",
    "current": r"[ia]\b",
    "power": r"[pqw]\b",
    "distance": r"[xyzl]\b",
}
SURFACE = r"surf|wall|skin|superf|oberfl|поверх|表面"
BODY = (
    r"\b(ball|sphere|esfera|kugel|rod|tube|cylinder|cilindro|zylinder|plate|body|block|mug|cup|can|beaker|specimen"
    r"|face|fin|probe|coffee|tea)(\d|s?\b)"
)
_PLACES = rf"thermo|termo|inlet|outlet|{SURFACE}|{BODY}|{AMBIENT}"
# What only says which one: "at position 3", "no. 2".
_WHICH = re.compile(r"\s(at|of|for|from|on|vs|de|del|da|do|bei)\s.*|(\b(no|nr|number|position|pos|angle)|#) ?\d+")


def measures_in(words: str, starts_in_capitals: bool) -> dict[str, float]:
    """Points for each thing that a heading's `words` may name. Of several nouns the last is the head."""
    core, points = _WHICH.sub("", words).strip() or words, defaultdict[str, float](float)
    places = {
        measure: found[-1].start() for measure, pattern in _NOUNS.items() if (found := list(re.finditer(pattern, core)))
    }
    for measure, place in places.items():
        points[measure] += NOUN if place == max(places.values()) else NOUN / 2
    symbol = next((measure for measure, pattern in _SYMBOLS.items() if re.match(pattern, core)), None)
    if not symbol and re.match(r"t(\s|$)", core):
        symbol = "temperature" if starts_in_capitals or len(core) > 1 else "time"
    if symbol:
        points[symbol] += SYMBOL / (2 if places and symbol not in places else 1)
    if re.search(_PLACES, words):
        points["temperature"] += PLACE / (2.5 if places or symbol else 1)
    return dict(points)
