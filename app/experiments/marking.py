"""Marking one answer against the student's own readings and their own standing answers.

An answer is right if the item's formula can give it from inputs that the student could honestly have used: the true
values under any accepted convention, or their own latest answers, each rounded to three figures.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from app.experiments._diagnosis import diagnose, known_slips
from app.experiments._fitting import TEMPERATURE_TOLERANCE_K as TEMPERATURE_TOLERANCE_K
from app.experiments._fitting import WITHIN_A_STEP as WITHIN_A_STEP
from app.experiments._fitting import evaluate, fits
from app.experiments._routes import Inputs, Routes, Traced, traced, ways
from app.experiments.plots import as_plotted, is_drawn_from, is_nowhere_near
from app.experiments.worksheet import Formula, Given, Item, Lookup, Point, rounding, solved

PLAUSIBLE_FACTOR = math.inf  # a slip is carried forward however far out it is
# With more slips of no known cause than this, the answers may not be from these readings at all.
MOST_UNEXPLAINED = 3
_ALIKE = 0.02  # two runs' values that are closer than this cannot be told apart


class Verdict(NamedTuple):
    correct: bool
    carried: bool = False  # right only because an earlier error was followed through
    slip: str | None = None


class Marked(NamedTuple):
    """An answer and the grounds for its verdict. One that is not correct and has a `basis` is no slip of its own."""

    value: float
    verdict: Verdict
    basis: Mapping[str, float] = {}  # the wrong answers that it follows from
    conventions: Sequence[str] = ()  # that make it right; or that would, if it is not the slip that it looks like


Tries = Mapping[str, Sequence[tuple[float, Verdict]]]
"""Each item's earlier answers, oldest first."""

History = Mapping[str, Sequence[Marked]]
"""The same with their grounds. Items are in the order in which their slips were made."""


def standing_slips(history: History) -> dict[str, float]:
    """The latest answers that are wrong in their own right."""
    latest = {key: tried[-1] for key, tried in history.items() if tried}
    return {key: last.value for key, last in latest.items() if last.verdict != Verdict(True) and not last.basis}


def abandoned_in(basis: Mapping[str, float], slips: Mapping[str, float]) -> list[str]:
    """The items whose values in `basis` the student has since changed."""
    return [key for key, value in basis.items() if slips.get(key) != value]


def is_alike(shown: float, true: float) -> bool:
    return abs(shown - true) <= _ALIKE * abs(true)


class Marker:
    def __init__(
        self, givens: Sequence[Given], items: Sequence[Item], tolerance: float, lookups: Sequence[Lookup] = ()
    ) -> None:
        self.items, self.tolerance = items, tolerance
        self._routes = Routes(givens, items, lookups)
        self._built_on = {key for item in items for key in item.builds_on}
        self._twins = {item.key: [self._routes.true(twin) for twin in item.twin.split()] for item in items}
        self._choices = {item.key for item in items if item.options}

    def mark(self, item: Item, answer: float, tries: Tries) -> Verdict:
        return self.judge(item, answer, {key: [Marked(*one) for one in tried] for key, tried in tries.items()}).verdict

    def carried_slips(self, history: History) -> set[str]:
        """The standing slips that later answers may build on. A 0, a 1 or a copy would make those no work."""
        slips = {key: value for key, value in standing_slips(history).items() if key in self._built_on}
        slips = {
            key: value for key, value in slips.items() if key in self._choices or value not in (0, 1, *self._twins[key])
        }
        slips = {key: value for key, value in slips.items() if history[key][-1].verdict.slip != "nowhere_near"}
        unexplained = [key for key in slips if history[key][-1].verdict == Verdict(False)]
        return slips.keys() - unexplained[MOST_UNEXPLAINED:]

    def judge(self, item: Item, answer: float, history: History) -> Marked:
        own, abandoned = _own_values({key: tried for key, tried in history.items() if tried})
        carried, routes = self.carried_slips(history), self._routes

        def is_good(fit: Traced) -> bool:
            # One slip can bring a whole chain to 0. A remainder, which has an absolute allowance, may truly be 0.
            is_free = answer == 0 and bool(fit.basis) and not (item.options or item.absolute)
            return not is_free and all(key in carried for key, _ in fit.basis)

        def rank(fit: Traced) -> tuple[bool, int, int, float]:
            return not is_good(fit), len(fit.basis), len(fit.conventions), abs(fit.number - answer)

        best = None
        for fit in self._fits(item, answer, partial(routes.usual, own=own)):
            best = min(best or fit, fit, key=rank)
            if not fit.basis:
                break
        if not (best and is_good(best) and len(best.conventions) < 2):
            book = min(self._fits(item, answer, partial(routes.from_books, own=own)), key=rank, default=None)
            # A table's coarse row can be out by just the factor of a common slip. In doubt, the student is asked.
            if book and not best and (slips := known_slips(item, answer, routes, own)):
                return Marked(answer, Verdict(False, slip=slips[0][1]), conventions=sorted(book.conventions))
            best = min(filter(None, (best, book)), key=rank, default=None)
        if self._is_copied(item, answer) and not (best and best.basis):
            return Marked(answer, Verdict(False, slip="other_run"))
        if best and is_good(best):
            return Marked(answer, Verdict(True, bool(best.basis)), dict(sorted(best.basis)), sorted(best.conventions))
        if not best and abandoned and not known_slips(item, answer, routes, own):
            best = next(self._fits(item, answer, partial(routes.usual, own=own, abandoned=abandoned)), None)
        if best:
            return Marked(answer, Verdict(False), dict(sorted(best.basis)))
        return Marked(answer, Verdict(False, slip=diagnose(item, answer, routes, own)))

    def judge_drawing(
        self, item: Item, value: float, drawn: Sequence[Point], history: History, among: Sequence[Point] = ()
    ) -> Marked:
        """`value` is the line's slope, or anything that tells one set of points from another.

        A line may follow on from `among`, the points that the student has plotted.
        """
        plot, routes, carried = item.plot, self._routes, self.carried_slips(history)
        assert plot
        own, abandoned = _own_values({key: tried for key, tried in history.items() if tried})

        def truly(formula: Formula) -> list[Point]:
            return list(formula.function(*map(routes.true, formula.inputs)))

        ranges, wanted = truly(plot.ranges), truly(plot.points)
        found = [
            traced(value, inputs)
            for inputs in routes.usual(plot.points, own, abandoned)
            if is_drawn_from(plot, drawn, plot.points.function(*(one.number for one in inputs)), ranges)
        ]
        if among:
            whole = next(one.plot for one in self.items if one.key == plot.through and one.plot)
            if plot.through in own and is_drawn_from(
                plot, drawn, as_plotted(wanted, truly(whole.points), among), ranges
            ):
                found.append(traced(value, (own[plot.through],)))
        if not found:
            slip = "line_off" if plot.through else "points_off"
            return Marked(
                value, Verdict(False, slip="nowhere_near" if is_nowhere_near(plot, drawn, wanted, ranges) else slip)
            )
        slips = standing_slips(history)
        good = [fit for fit in found if all(key in carried and slips[key] == wrong for key, wrong in fit.basis)]
        basis = dict(sorted(min(good or found, key=lambda fit: len(fit.basis)).basis))
        return Marked(value, Verdict(bool(good), bool(good and basis)), basis)

    def _fits(self, item: Item, answer: float, inputs_of: Callable[[Formula], Iterable[Inputs]]) -> Iterator[Traced]:
        true = self._routes.true(item.key)
        for formula, convention in ways(item):
            for inputs in inputs_of(formula):
                numbers = [one.number for one in inputs]
                if fits(item, formula, numbers, answer, self.tolerance, true):
                    yield traced(evaluate(formula, numbers), inputs, convention)

    def _is_copied(self, item: Item, answer: float) -> bool:
        unlike = (shown for shown in self._twins[item.key] if not is_alike(shown, self._routes.true(item.key)))
        return any(abs(answer - shown) <= rounding(shown) for shown in unlike)


def _own_values(history: History) -> tuple[dict[str, Traced], dict[str, list[Traced]]]:
    """The student's standing values, and the last two of each item that they have abandoned."""
    slips, own, abandoned = standing_slips(history), {}, {}
    for key, tried in history.items():
        values = [
            Traced(
                one.value,
                frozenset(one.basis.items() or ([] if one.verdict == Verdict(True) else [(key, one.value)])),
                frozenset(one.conventions),
            )
            for one in tried
        ]
        if not abandoned_in(tried[-1].basis, slips):
            own[key] = values.pop()
        if dropped := [one for one in values if abandoned_in(dict(one.basis), slips)]:
            abandoned[key] = dropped[-2:]
    return own, abandoned


def is_workable(givens: Sequence[Given], items: Sequence[Item]) -> bool:
    """Whether every formula has an answer from these readings."""
    try:
        return all(math.isfinite(value) for value in solved(givens, items).values())
    except (ArithmeticError, ValueError, TypeError):
        return False
