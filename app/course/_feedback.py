"""Why each answer on a worksheet has the mark that it has, in words."""

from collections.abc import Collection, Iterable

from app.course._drawings import in_words
from app.course._tries import history_of
from app.course.attempts import Attempt
from app.course.grading import tries_left
from app.course.work import Sheet, Try
from app.experiments.marking import MOST_UNEXPLAINED, abandoned_in, standing_slips
from app.experiments.plots import points_off
from app.experiments.worksheet import SLIPS, Item, rounding, spoken
from app.physics.notation import plain

_NOTICEABLE = 0.05  # an answer that a convention puts this far from the worked value says which
_FREE = "This has not cost you a try."


def _listed(words: Iterable[str]) -> str:
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


class Feedback:
    def __init__(self, attempt: Attempt, sheet: Sheet, secret: Collection[str]) -> None:
        """`secret` has the items whose solutions cannot be shown yet."""
        self._attempt, self._sheet, self._secret = attempt, sheet, secret
        self._marker, self._history = attempt._paper_for(sheet).marker, history_of(sheet)
        self._items = {item.key: item for item in self._marker.items}
        self._slips, self._carried = standing_slips(self._history), self._marker.carried_slips(self._history)

    def _names(self, keys: Collection[str]) -> str:
        return _listed(spoken(item.symbol) or "choice" for item in self._items.values() if item.key in keys)

    def _is_from_a_line(self, item: Item) -> bool:
        return bool(item.plot) or any(
            self._is_from_a_line(self._items[key]) for key in item.builds_on & self._items.keys()
        )

    def is_stale(self, key: str) -> bool:
        """Whether this item's latest answer follows from a value that has since been changed."""
        return key in self._sheet.tries and bool(abandoned_in(self._sheet.tries[key][-1].basis, self._slips))

    def on(self, item: Item, one: Try, true: float) -> str:
        if one.correct:
            is_number = all(self._items[key].template for key in one.basis)
            of = f"earlier {'value of ' * is_number}{self._names(one.basis)}" if one.basis else "earlier value"
            is_far = not (item.options or item.plot or item.absolute) and true and not 1 / 3 < one.value / true < 3
            far = " That slip has made it far from what your rig could give." if is_far else ""
            if one.carried:
                return f"Right, following on from your {of}.{far}"
            is_apart = one.conventions and not item.plot and abs(one.value - true) > _NOTICEABLE * abs(true)
            return f"Right, if you used {_listed(one.conventions)}." if is_apart else "Right."
        if changed := abandoned_in(one.basis, self._slips):
            if stale := [key for key in item.builds_on if self.is_stale(key)]:
                return f"This follows from your {self._names(stale)}, which is out of date; mend that first. {_FREE}"
            return f"This follows from a value of {self._names(changed)} that you have changed. Work it again. {_FREE}"
        if one.basis:
            return f"{self._held(one)} {_FREE}"
        words = SLIPS.get(one.slip or "", "That does not follow from your readings.")
        if item.plot and one.slip == "points_off":
            wanted, ranges = (
                formula(self._attempt._paper_for(self._sheet).values)
                for formula in (item.plot.points, item.plot.ranges)
            )
            off = in_words(points_off(item.plot, one.drawn, wanted, ranges))
            words = f"Check {off} against your readings and the axes." if off else words
        if one.conventions:
            words = (
                f"Have you used {_listed(one.conventions)}? A common slip gives the same number here, "
                "so work it with the values shown."
            )
        return words if one.counted else f"{words} {_FREE}"

    def _held(self, one: Try) -> str:
        key = next((key for key in self._items if key in one.basis and key not in self._carried), next(iter(one.basis)))
        name, last = self._names([key]), self._sheet.tries[key][-1]
        reason = (
            "A slip that brings an answer to 0 is not carried forward."
            if key in self._carried
            else "A plot that is nowhere near your readings is not carried forward."
            if last.slip == "nowhere_near"
            else "A value copied from the other run is not carried forward."
            if last.slip == "other_run"
            else "A wrong 0 or 1 is not carried forward."
            if last.value in (0, 1)
            else f"Only {MOST_UNEXPLAINED} slips of no known cause are carried forward."
        )
        if tries_left(self._attempt, self._items[key]):
            return f"This follows from your {name}; mend that first. {reason}"
        when = ", which opens once the items before it are done" if key in self._secret else ""
        return f"This follows from your {name}. {reason} Work from the value in its solution{when}."

    def resting_on(self, item: Item) -> str:
        """The warning on a wrong answer that other marks follow from."""
        ticks = [key for key, tries in self._sheet.tries.items() if tries[-1].correct and item.key in tries[-1].basis]
        if not ticks or not tries_left(self._attempt, item):
            return ""
        return (
            f"{'One mark follows' if len(ticks) == 1 else f'{len(ticks)} marks follow'} on from this value. "
            "If you change it, what follows opens again, with its tries given back."
        )

    def difference(self, item: Item, one: Try, true: float) -> str:
        """Why a right answer is not the worked value."""
        if not one.correct or (item.plot and not one.carried):
            return ""
        if one.value == true if item.options else abs(one.value - true) <= rounding(true):
            return ""
        if one.carried:
            numbers = {key: value for key, value in one.basis.items() if self._items[key].template}
            values = [f"{self._names([key])} = {plain(value, 4)}" for key, value in numbers.items()]
            return f"Right, following on from an earlier slip{f' (your {_listed(values)})' if values else ''}."
        if one.conventions:
            return f"Right with {_listed(one.conventions)}."
        if item.options:
            return "Right, because your run is within rounding of the dividing line."
        off = abs(one.value - true)
        size = (
            f"{plain(off, 2)} {item.unit}"
            if item.is_temperature or not true
            else f"{plain(100 * off / abs(true), 2)} %"
        )
        why = (
            "it comes from the line that you drew, which was close enough"
            if self._is_from_a_line(item) and off > 0.01 * abs(true)
            else "the formula magnifies the rounding of its inputs"
            if off > 0.05 * abs(true) and not item.is_temperature
            else "rounding and the tolerance allow that"
        )
        return f"{size.replace('°C', 'K')} from the worked value: {why}."
