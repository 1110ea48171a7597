r"""Worked steps, recorded by the code that does the arithmetic.

A step's formula is one TeX template in which `<symbol>` marks a known quantity and `*` a product:
`\frac{<Nu> * <k>}{<L>}` gives both the formula and the line with the numbers put in.
"""

import re
from functools import lru_cache

from typing_extensions import TypedDict

from app.physics.base import Caution, Output
from app.physics.notation import tex

_SYMBOL = re.compile(r"<([^<>]+)>")
_UPRIGHT = re.compile(r"(?<![A-Za-z\\])(Gr|Gz|Ra|Nu|Pr|Re|Ri|Bi)(?![A-Za-z])")


class Step(TypedDict):
    """One line of working. `formula` and `substituted` are TeX."""

    name: str
    formula: str
    substituted: str
    value: float
    unit: str


class Calculation(Output):
    """A result that shows its working."""

    steps: list[Step]
    warnings: list[Caution]


@lru_cache(maxsize=2048)
def formula_of(symbol: str, template: str) -> str:
    """The template as it is printed in a book."""
    right = _SYMBOL.sub(r"\1", template).replace(" * ", r" \, ")
    return _UPRIGHT.sub(r"\\mathrm{\1}", f"{symbol} = {right}" if right else symbol)


@lru_cache(maxsize=2048)
def _parsed(symbol: str, template: str) -> tuple[str, str, tuple[tuple[str, bool, str], ...]]:
    """The formula; the text before the first symbol; and each symbol, whether it is raised, and the text after it."""
    head, *rest = _SYMBOL.split(template.replace(" * ", r" \times "))
    slots = tuple((known, after.startswith("^"), after) for known, after in zip(rest[::2], rest[1::2], strict=True))
    return formula_of(symbol, template), head, slots


class Working:
    """Collects the steps and the warnings of one calculation."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.warnings: list[Caution] = []
        self._numbers: dict[str, str] = {}

    def let(self, values: dict[str, float]) -> None:
        """Name the given quantities that later steps use."""
        for symbol, value in values.items():
            self._numbers[symbol] = tex(value, 5)

    def step(self, name: str, symbol: str, template: str, value: float, unit: str = "") -> float:
        """Record `symbol = template`, and hand `value` back."""
        formula, text, slots = _parsed(symbol, template)
        for known, is_raised, after in slots:
            number = self._numbers[known]
            if number[0] == "-" or (is_raised and " " in number):
                number = f"({number})"
            text += number + after
        self.steps.append({"name": name, "formula": formula, "substituted": text, "value": value, "unit": unit})
        self._numbers[symbol] = tex(value, 5 if unit in ("°C", "K") else 4)
        return value

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(Caution(code=code, message=message))


class _Silent(Working):
    def let(self, values: dict[str, float]) -> None:
        pass

    def step(self, name: str, symbol: str, template: str, value: float, unit: str = "") -> float:
        return value

    def warn(self, code: str, message: str) -> None:
        pass


SILENT: Working = _Silent()
"""For trial values inside an iteration, where the working is not wanted."""
