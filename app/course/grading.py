"""An attempt's one score, which the pages, the API and the gradebook all show."""

from app.course.attempts import Attempt
from app.experiments.quiz import questions
from app.experiments.worksheet import Item

WORKSHEET_PERCENT = 90  # the post-test has the rest; the pre-test does not count


def items_of(attempt: Attempt) -> list[Item]:
    sheet = attempt.work.sheet
    return attempt.experiment.lesson.items(sheet.run) if sheet else []


def tries_left(attempt: Attempt, item: Item) -> int:
    """None once it is right. A choice has one try, or it could be had by elimination."""
    tries = attempt.work.sheet.tries.get(item.key, []) if attempt.work.sheet else []
    used = sum(one.counted for one in tries)
    return 0 if any(one.correct for one in tries) else max((1 if item.options else attempt.tries) - used, 0)


def is_worksheet_finished(attempt: Attempt) -> bool:
    return attempt.work.sheet is not None and not any(tries_left(attempt, item) for item in items_of(attempt))


def worksheet_marks(attempt: Attempt) -> int:
    return sum(tries[-1].correct for tries in attempt.work.sheet.tries.values()) if attempt.work.sheet else 0


def regrade(attempt: Attempt) -> None:
    asked = len(questions(attempt.experiment.package, "post-test"))
    chosen = attempt.work.tests.get("post-test", {})
    worksheet = worksheet_marks(attempt) / max(len(items_of(attempt)), 1)
    post_test = sum(choice.correct for choice in chosen.values()) / asked
    attempt.score = round(WORKSHEET_PERCENT * worksheet + (100 - WORKSHEET_PERCENT) * post_test, 1)
    attempt.finished = is_worksheet_finished(attempt) and len(chosen) >= asked
