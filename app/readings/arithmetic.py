"""What a person types in a field: a number or a short sum, such as `Q = 44.6*0.4 W` or `pi*0.05^2`."""

import math
import re
from collections.abc import Callable
from typing import NoReturn

from app.physics.notation import plain
from app.readings.numbers import Quantity, UnreadableError, in_unit, plain_digits, split_number

LONGEST_SUM = 200

_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt,
    "√": math.sqrt,
    "cbrt": math.cbrt,
    "ln": math.log,
    "log10": math.log10,
    "exp": math.exp,
    "abs": abs,
}
_SPACED_DECIMALS = r"(?:(?<=[.,]\d{3})(?: \d{3})*(?: \d{1,2})?(?![\d/]))?"  # 0.000 017 9
_DIGITS = rf"(?:\d{{1,3}}(?:[ ']\d{{3}})+(?!\d)(?:[.,]\d+)?|[\d.,]*\d[.,]?){_SPACED_DECIMALS}"
_TIMES = r"[xX×*·⋅]"
_TENS = rf"\s*{_TIMES}\s*10\s*(?:(?:\^|\*\*)\s*(?:[-+]?\d+|\([-+]?\d+\)|\{{[-+]?\d+\}})|-\d+)(?![.,]?\d)"
_NUMERAL = re.compile(rf"{_DIGITS}(?:\s*[eE]\s*[-+]?\d+|(?P<tens>{_TENS}))?", re.ASCII)
_PI = r"(?:pi(?![a-z])|π)"
_FUNCTION = rf"(?:(?:{'|'.join(_FUNCTIONS)}|log)(?![a-z]))"
_OPERAND = rf"(?=\s*[-+]?\s*(?:[\d(\[{{]|[.,]\d|{_PI}|{_FUNCTION}))"
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_UNREADABLE = "Enter a number, such as 0.05 or 3.2e5, or a sum, such as pi*0.05^2."


class _Sum:
    """Recursive descent. The length of the text bounds the depth, and floats bound the time."""

    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0

    def take(self, pattern: str) -> str:
        found = re.compile(rf"\s*({pattern})", re.IGNORECASE | re.ASCII).match(self.text, self.at)
        self.at = found.end() if found else self.at
        return found[1] if found else ""

    def ask(self, question: str, start: int, *spellings: str) -> NoReturn:
        """Offer these in place of the text from `start` to here."""
        raise UnreadableError(question, tuple(self.text[:start] + one + self.text[self.at :] for one in spellings))

    def terms(self) -> float:
        value = self.factors()
        while sign := self.take(rf"[-+]{_OPERAND}"):
            value += self.factors() * (1 if sign == "+" else -1)
        return value

    def factors(self) -> float:
        value, sign = self.signed(), ""
        while True:
            if found := self.take(rf"(?:{_TIMES}|[/÷]){_OPERAND}"):
                sign = found
                value = value / self.signed(is_bound=True) if sign in "/÷" else value * self.signed()
            elif re.match(rf"\s*(?:[(\[{{]\s*[-\d.]|{_PI}|{_FUNCTION})(?!/[a-z°])", self.text[self.at :], re.I):
                if sign in ("/", "÷"):  # 1/2π
                    raise UnreadableError("Put brackets round all that is below the line, or write the * out.")
                value *= self.signed()
            else:
                return value

    def signed(self, is_bound: bool = False) -> float:
        """`is_bound` after a sign that binds more tightly than ×."""
        if sign := self.take("[-+]"):
            return self.signed(is_bound) * (1 if sign == "+" else -1)
        base = self.operand(is_bound)
        return math.pow(base, self.signed(is_bound=True)) if self.take(r"\^|\*\*") else base

    def operand(self, is_bound: bool) -> float:
        if opener := self.take(r"[(\[{]"):
            value = self.terms()
            if not self.take(re.escape(_CLOSERS[opener])):
                raise UnreadableError("A bracket is not closed, or it holds something that is not a number.")
            return value
        if self.take(_PI):
            return math.pi
        if name := self.take(_FUNCTION).lower():
            if name == "log":
                self.ask("Is that the natural logarithm, or the one to base 10?", self.at - 3, "ln", "log10")
            return _FUNCTIONS[name](self.operand(is_bound=True))
        return self.numeral(is_bound)

    def numeral(self, is_bound: bool) -> float:
        self.take("")
        start, found = self.at, _NUMERAL.match(self.text, self.at)
        if not found:
            raise UnreadableError(_UNREADABLE)
        self.at, written, before = found.end(), found[0], self.text[:start].strip(" -+")
        digits = written.removesuffix(found["tens"] or "")
        if tens := found["tens"]:
            power = re.findall(r"[-+]?\d+", tens)[-1]
            is_raised = re.match(r"\s*(\^|\*\*)", self.text[self.at :])
            if is_bound or is_raised or (before and not re.search(r"\^|\*\*", tens)):
                question = f"Is {written} one number? If not, put brackets where you mean them."
                self.ask(question, start, f"({digits}e{power})")
        elif not before and (lost := self.take(rf"{_TIMES}\s*10[1-9]\d?(?![.,]?\d)(?=\s*($|[^-+*/^x×·⋅ ]))")):
            # Copying 3×10⁵ out of a document loses the superscript.
            if lost[0] != "*":
                power = lost.partition("10")[2]
                question = f"Is that {digits} × 10^{power}, or {digits} times 10{power}?"
                self.ask(question, start, f"{digits}e{power}", f"{digits}*10{power}")
            self.at = found.end()
        try:
            return split_number(written)[0]
        except UnreadableError as error:
            self.ask(str(error), start, *error.choices)


def _evaluated(text: str) -> tuple[float, str]:
    """The value of the sum at the start of `text`, and whatever follows it."""
    reader = _Sum(text)
    try:
        value = reader.terms()
    except UnreadableError:
        raise
    except ZeroDivisionError:
        raise UnreadableError("This divides by zero.") from None
    except OverflowError:
        value = math.inf
    except ValueError:
        raise UnreadableError("This takes a root or a logarithm that does not exist.") from None
    if not abs(value) <= 1e100:
        raise UnreadableError("This number is too large.")
    rest = text[reader.at :].strip()
    if re.search(rf"^[)\]}}]|^(?:[-+/÷]|{_TIMES})$", rest):
        raise UnreadableError("This sum is not complete. Check its brackets and its last sign.")
    if re.search(rf"(?:[+/÷]|{_TIMES}|\s-\s)\s*\d", rest) and not rest.startswith("+/-"):
        raise UnreadableError("Use numbers alone in a sum, and put the unit once, at its end.")
    return float(f"{value:.15g}"), rest


def read_typed(text: str, unit: str = "", *, difference: bool = False) -> Quantity:
    """As `read_quantity`, for text that may also hold arithmetic, a name with `=`, and a full stop."""
    if len(text) > LONGEST_SUM:
        raise UnreadableError(f"A number or a sum can have at most {LONGEST_SUM} characters.")
    if not text.strip().isprintable() and re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", text.strip()):
        raise UnreadableError("Enter one number on one line, in ordinary characters.")
    *earlier, last = re.split("[=≈]", re.sub(r"(?<=[^.])\.\s*$", "", plain_digits(text)))
    value, typed = _evaluated(last.strip().lstrip("~"))
    for part in earlier[-1:]:  # 44.6*0.4 = 17.84
        try:
            worked, worked_unit = _evaluated(part.strip())
        except UnreadableError:
            continue
        if not worked_unit and not math.isclose(worked, value, rel_tol=0.01):
            raise UnreadableError(
                f"The two sides differ: {plain(worked, 4)} and {plain(value, 4)}. Which do you mean?",
                (f"{part.strip()} {typed}".strip(), last.strip()),
            )
    return in_unit(value, typed, unit, difference=difference)
