"""Whether a formula gives an answer, allowing for a student's rounding."""

import math
from collections.abc import Sequence

from app.experiments.worksheet import Formula, Item, rounding

TEMPERATURE_TOLERANCE_K = 0.3
WITHIN_A_STEP = 0.01  # for rounding the answer, and the terms on the way to it
_MOST_SLACK_IN_A_SLIP = 0.02  # with more, a slip would explain answers that have nothing to do with it


def evaluate(formula: Formula, inputs: Sequence[float]) -> float:
    """NaN where it has no value."""
    try:
        value = formula.function(*inputs)
    except (ArithmeticError, ValueError, TypeError):
        return math.nan
    return math.nan if isinstance(value, complex) or not math.isfinite(value) else value


def _nudged(formula: Formula, inputs: Sequence[float]) -> list[list[float]]:
    """The formula's values with each input in turn as far out as rounding to three figures could put it."""
    return [
        [evaluate(formula, (*inputs[:place], value + side * rounding(value), *inputs[place + 1 :])) for side in (-1, 1)]
        for place, value in enumerate(inputs)
    ]


def fits(item: Item, formula: Formula, inputs: Sequence[float], answer: float, tolerance: float, true: float) -> bool:
    """`true` is the item's right value. A formula that is not one of the item's own is held more tightly."""
    if not all(map(math.isfinite, inputs)) or math.isnan(expected := evaluate(formula, inputs)):
        return False
    if item.options:
        return answer == expected or any(answer in pair for pair in _nudged(formula, inputs))
    off, size = abs(answer - expected), abs(expected)
    # A value that a slip has made small does not keep the allowance of a large one.
    off -= item.absolute * (min(size / abs(true), 1) if true else 1)
    if off <= (item.within_k if item.is_temperature else min(tolerance, item.at_most) * size):
        return True
    off -= rounding(expected) if item.is_temperature else WITHIN_A_STEP * size
    if formula is not item.formula and formula not in item.also and off > _MOST_SLACK_IN_A_SLIP * size:
        return False
    slack = sum(
        max((abs(value - expected) for value in pair if not math.isnan(value)), default=0)
        for pair in _nudged(formula, inputs)
    )
    return off <= slack + (item.leeway(*inputs) if formula is item.formula and item.leeway else 0)
