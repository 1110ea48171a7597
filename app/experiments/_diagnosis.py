"""The best explanation of a wrong answer, if there is a good one."""

import math
from collections.abc import Iterator, Mapping
from itertools import product

from app.experiments._fitting import WITHIN_A_STEP, evaluate, fits
from app.experiments._routes import Routes, Traced
from app.experiments.worksheet import Formula, Item, rounding
from app.physics.base import ZERO_C_K

# The method is right and the notation is not, so the student is asked again and keeps the try.
ASKED = {
    "kelvin_for_celsius",
    "kelvin_in_difference",
    "fraction_for_percent",
    "other_unit",
    "mm_for_m",
    "two_figures",
    "fall_as_negative",
}

# For an item's unit: how many of it make one of each unit that it is mistaken for.
_OTHER_UNITS = {"%": [100.0], "m": [1e-3, 1e-2], "mm": [1e3, 10], "m²": [1e-6, 1e-4], "mK": [1e3]}


def _two_figures(value: float) -> float:
    return float(f"{value:.2g}")


def _numbers(formula: Formula, routes: Routes, own: Mapping[str, Traced]) -> list[list[float]]:
    return [[one.number for one in inputs] for inputs in routes.usual(formula, own)]


def known_slips(item: Item, answer: float, routes: Routes, own: Mapping[str, Traced]) -> list[tuple[float, str]]:
    """The item's slips that give this answer, each after how far it is out. The closest is first."""
    return sorted(
        (abs(evaluate(slip.formula, inputs) - answer), slip.code)
        for slip in item.slips
        for inputs in _numbers(slip.formula, routes, own)
        if fits(item, slip.formula, inputs, answer, WITHIN_A_STEP, routes.true(item.key))
    )


def diagnose(item: Item, answer: float, routes: Routes, own: Mapping[str, Traced]) -> str | None:
    """A key of SLIPS. The explanations that assume least are tried first."""
    true = routes.true(item.key)

    honest = _numbers(item.formula, routes, own)
    results = [value for inputs in honest if not math.isnan(value := evaluate(item.formula, inputs))]

    def is_right(value: float) -> bool:
        return any(fits(item, item.formula, inputs, value, WITHIN_A_STEP, true) for inputs in honest)

    def explanations() -> Iterator[str]:
        if any(answer == _two_figures(value * nudge) for value in results for nudge in (0.995, 1.005)):
            yield "two_figures"
        yield from (code for _, code in known_slips(item, answer, routes, own))
        if item.is_temperature and any(is_right(answer - ZERO_C_K + off) for off in (-0.4, 0, 0.5)):
            yield "kelvin_in_difference" if item.is_difference else "kelvin_for_celsius"
        if any(is_right(answer * scale) for scale in _OTHER_UNITS.get(item.unit, ())):
            yield "fraction_for_percent" if item.unit == "%" else "other_unit"
        scales = [1e3 if key in routes.lengths else 1 for key in item.formula.inputs]
        in_mm = ([value * scale for value, scale in zip(inputs, scales, strict=True)] for inputs in honest)
        if any(fits(item, item.formula, inputs, answer, WITHIN_A_STEP, true) for inputs in in_mm):
            yield "mm_for_m"
        if answer != 1 and not item.is_temperature:
            ratios = (answer / value for value in results if value and 1e-30 < answer / value < 1e30)
            if any(is_right(answer / 10**power) for power in {round(math.log10(ratio)) for ratio in ratios} - {0}):
                yield "power_of_ten"
        rounded = (
            evaluate(item.formula, inputs)
            for exact in honest[:1]
            for inputs in product(*({value, _two_figures(value)} for value in exact))
        )
        if any(
            abs(answer - value) <= 1.01 * rounding(value) or answer == _two_figures(value)
            for value in rounded
            if not math.isnan(value)
        ):
            yield "two_figures"

    return None if item.options or answer == 0 else next(explanations(), None)
