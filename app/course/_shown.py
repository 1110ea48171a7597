"""A worksheet prints some results of its other run. None of them may ever be the answer to an item."""

from app.course.attempts import Attempt
from app.course.work import Run, Sheet
from app.errors import ConflictError
from app.experiments.marking import is_alike
from app.experiments.worksheet import Given, Item, spoken

MOST_SHOWN = 50


def _twins(attempt: Attempt, run: Run) -> set[str]:
    return {twin for item in attempt.experiment.lesson.items(run) for twin in item.twin.split()}


def printed(attempt: Attempt) -> dict[str, list[float]]:
    """Every such value so far, by the given's key."""
    work = attempt.work
    shown = {key: list(values) for key, values in work.shown.items()}
    if work.sheet:
        twins = _twins(attempt, work.sheet.run)
        for one in work.sheet.givens:
            if one.key in twins and one.value not in shown.setdefault(one.key, []):
                shown[one.key].append(one.value)
    return shown


def given_away(attempt: Attempt, run: Run, shown: dict[str, list[float]]) -> Item | None:
    """The first item whose answer, for this run, is among `shown`."""
    lesson = attempt.experiment.lesson
    own = {one.key: one.value for one in lesson.givens(run, run)} if shown else {}
    for item in lesson.items(run):
        if any(is_alike(value, own[twin]) for twin in item.twin.split() for value in shown.get(twin, ())):
            return item
    return None


def require_unshown(attempt: Attempt, run: Run, givens: list[Given]) -> None:
    if item := given_away(attempt, run, printed(attempt)):
        raise ConflictError(
            f"You have been shown the {spoken(item.symbol)} of run {run.number}, or of a run just like it, so the "
            "worksheet cannot ask for it. Record a run at another setting, and work from that."
        )
    twins = _twins(attempt, run)
    if item := given_away(attempt, run, {one.key: [one.value] for one in givens if one.key in twins}):
        raise ConflictError(
            f"Two of your runs have nearly the same {spoken(item.symbol)}, so there is nothing to compare. "
            "Make a bigger change, wait, and record again."
        )


def replace_sheet(attempt: Attempt, sheet: Sheet) -> None:
    shown = printed(attempt)
    if any(len(values) > MOST_SHOWN for values in shown.values()):
        raise ConflictError(f"The worksheet can be started from at most {MOST_SHOWN} different pairs of runs.")
    work = attempt.work
    if work.sheet and work.sheet.run != sheet.run:  # the worksheet's drafts were about other readings
        work.drafts = {key: text for key, text in work.drafts.items() if "." in key}
    work.shown, work.sheet = shown, sheet
