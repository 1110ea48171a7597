"""Putting an answer on the sheet, and keeping every mark true to the answers that now stand."""

from app.course.work import Sheet, Try
from app.experiments._diagnosis import ASKED
from app.experiments.marking import Marked, Marker, Verdict, abandoned_in, standing_slips
from app.experiments.worksheet import Item, Point


def _marked(one: Try) -> Marked:
    return Marked(one.value, Verdict(one.correct, one.carried, one.slip), one.basis, one.conventions)


def history_of(sheet: Sheet) -> dict[str, list[Marked]]:
    return {key: [_marked(one) for one in tries] for key, tries in sheet.tries.items()}


def _judged(marker: Marker, sheet: Sheet, item: Item, value: float, drawn: list[Point]) -> Marked:
    history = history_of(sheet)
    if not item.plot:
        return marker.judge(item, value, history)
    plotted = sheet.tries.get(item.plot.through)
    return marker.judge_drawing(item, value, drawn, history, plotted[-1].drawn if plotted else ())


def _stored(text: str, drawn: list[Point], marked: Marked, *, counted: bool) -> Try:
    return Try(
        drawn=drawn,
        text=text,
        value=marked.value,
        **marked.verdict._asdict(),
        counted=counted,
        basis=dict(marked.basis),
        conventions=list(marked.conventions),
    )


def _is_unexplained(tries: list[Try]) -> bool:
    return bool(tries) and not (tries[-1].correct or tries[-1].slip or tries[-1].basis)


def enter(
    marker: Marker, sheet: Sheet, item: Item, text: str, value: float, drawn: list[Point], late_at: float | None
) -> None:
    """Make this the item's standing answer."""
    in_time = {(key, tries[-1].value): tries[-1].late_at for key, tries in sheet.tries.items() if tries[-1].correct}
    before, marked = sheet.tries.get(item.key, []), _judged(marker, sheet, item, value, drawn)
    same = next((one for one in before if (one.value, one.drawn) == (value, drawn)), None)
    earlier = [one for one in before if one is not same]
    slip = marked.verdict.slip
    if same:  # so a double click costs nothing
        new = _revised(same, marked)
    else:
        # Asked again and again, the question about rounding would lead to the answer.
        is_asked = slip in ASKED and not (slip == "two_figures" and any(one.slip == slip for one in earlier))
        new = _stored(
            text, drawn, marked, counted=marked.verdict.correct or not (is_asked or marked.basis or marked.conventions)
        )
    if not new.counted:  # these are unlimited, so only the latest of each kind is kept
        earlier = [one for one in earlier if one.counted or one.slip != new.slip]
    if _is_unexplained([new]) and not _is_unexplained(before):
        sheet.tries.pop(item.key, None)  # to the back of the queue for being carried
    sheet.tries[item.key] = [*earlier, new]
    _settle(marker, sheet, item.key)
    for key, (*_, last) in sheet.tries.items():  # a mark dates from the answer that earned it
        last.late_at = in_time.get((key, last.value), late_at) if last.correct else None


def _revised(old: Try, marked: Marked) -> Try:
    """An answer marked again. That never costs a try, and one that was no slip does not become one."""
    if marked.verdict.correct:
        return _stored(old.text, old.drawn, marked, counted=True)
    if marked.basis:
        return _stored(old.text, old.drawn, marked, counted=False)
    return old.model_copy(update={"correct": False, "carried": False, "counted": False}) if old.basis else old


def _settle(marker: Marker, sheet: Sheet, changed: str) -> None:
    """Mark again what waited for this item, or followed from its old value."""
    affected = {changed}
    for item in marker.items:
        if not affected.isdisjoint(item.builds_on):
            affected.add(item.key)
        if item.key == changed or item.key not in sheet.tries:
            continue
        last = sheet.tries[item.key][-1]
        if last.correct:
            is_due = bool(last.basis and abandoned_in(last.basis, standing_slips(history_of(sheet))))
        else:  # a choice that has had its one try is not given another by this route
            is_due = bool(last.basis) or (item.key in affected and not item.options)
        if is_due:
            sheet.tries[item.key][-1] = _revised(last, _judged(marker, sheet, item, last.value, last.drawn))


def mark_again(marker: Marker, sheet: Sheet) -> None:
    """Under a new tolerance. Any try that would have been right now is, and no mark is taken away."""
    for item in marker.items:
        tries = sheet.tries.get(item.key, [])
        for one in reversed(tries) if tries and not (tries[-1].correct or item.options) else ():
            marked = _judged(marker, sheet, item, one.value, one.drawn)
            if marked.verdict.correct:
                sheet.tries[item.key] = [*(other for other in tries if other is not one), _revised(one, marked)]
                break
    slips = standing_slips(history_of(sheet))
    for *_, last in sheet.tries.values():
        if last.correct and abandoned_in(last.basis, slips):
            last.basis = {}  # the student did not abandon it, so it stands for good
    sheet.revealed = [key for key in sheet.revealed if not sheet.tries[key][-1].correct]
