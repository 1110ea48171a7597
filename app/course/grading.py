"""An attempt's one score, which the pages, the API and the gradebook all show."""

from typing import Literal, NamedTuple

from app.course._asked import asked
from app.course.attempts import Attempt
from app.course.progress import progress_of
from app.experiments.assigning import typical_items
from app.experiments.worksheet import Item

WORKSHEET_PERCENT = 90  # of all but the conclusion's share. The post-test has the rest; the pre-test does not count


class MarkLine(NamedTuple):
    """One thing that earns marks. The instructor's own questions count with the worksheet."""

    key: str
    label: str
    part: Literal["worksheet", "question", "post-test", "conclusion"]
    worth: float
    earned: float
    is_done: bool
    is_late: bool = False
    is_overridden: bool = False


def items_of(attempt: Attempt) -> list[Item]:
    """Those that are marked, and the steps that they build on."""
    return attempt._paper_for(attempt.work.sheet).items if attempt.work.sheet else []


def tries_left(attempt: Attempt, item: Item) -> int:
    """None once it is right, or its solution has been shown. A choice has one, or it could be had by elimination."""
    sheet = attempt.work.sheet
    tries = sheet.tries.get(item.key, []) if sheet else []
    if any(one.correct for one in tries) or (sheet and item.key in sheet.revealed):
        return 0
    return max((1 if item.options else attempt.tries_at(item.key)) - sum(one.counted for one in tries), 0)


def secret_items(attempt: Attempt) -> set[str]:
    """Those whose solutions are held back: the open ones, and those that would give a marked, open one away."""
    secret: set[str] = set()
    unmarked: set[str] = set()
    for item in items_of(attempt):
        if secret.intersection({*item.builds_on, *item.reveals}):
            secret.add(item.key)
        elif tries_left(attempt, item):
            (secret if attempt.design.weight(item.key) else unmarked).add(item.key)
    return secret | unmarked


def seal_revealed(attempt: Attempt) -> None:
    if sheet := attempt.work.sheet:
        shown = {item.key for item in items_of(attempt)} - secret_items(attempt)
        sheet.revealed = sorted({*sheet.revealed, *(key for key in shown if not sheet.tries[key][-1].correct)})


def is_worksheet_finished(attempt: Attempt) -> bool:
    marked = (item for item in items_of(attempt) if attempt.design.weight(item.key))
    return attempt.work.sheet is not None and not any(tries_left(attempt, item) for item in marked)


def mark_lines(attempt: Attempt, *, provisional: bool = False) -> list[MarkLine]:
    """A marker's points count once they are released, or if `provisional`."""
    work, design, due_at = attempt.work, attempt.design, attempt.due_at
    overrides = {act.target: act for act in work.in_force("override")}
    points = work.assessment.points if provisional or (attempt.assignment and attempt.assignment.released) else {}
    lines: list[MarkLine] = []

    def add(line: MarkLine, late_at: float | None) -> None:
        if act := overrides.get(line.key):  # it keeps its share if the item's worth changes
            earned = round((act.value or 0) * line.worth / (act.worth or line.worth), 6)
            line = line._replace(earned=min(earned, line.worth), is_done=True, is_overridden=True)
        elif late_at and due_at and late_at > due_at:  # an extension, even afterwards, lifts the penalty
            line = line._replace(earned=line.earned * (1 - design.late_penalty_percent / 100), is_late=True)
        lines.append(line)

    met = work.sheet.technique if work.sheet else {}
    for check in attempt.experiment.lesson.technique:
        if worth := design.weight(check.key):
            is_done = check.key in met or (work.sheet is not None and not check.later)
            add(
                MarkLine(check.key, check.label, "worksheet", worth, worth * (check.key in met), is_done),
                met.get(check.key),
            )
    for item in items_of(attempt) or typical_items(attempt.experiment, design.rig):
        last = work.sheet.tries.get(item.key, [None])[-1] if work.sheet else None
        if worth := design.weight(item.key):
            earned = worth if last and last.correct else 0.0
            line = MarkLine(item.key, item.label, "worksheet", worth, earned, not tries_left(attempt, item))
            add(line, last.late_at if last else None)
    for own in design.questions:
        reply = work.replies.get(own.key)
        if own.options:
            earned = own.marks if reply and reply.place_in(own.options) == own.right else 0.0
        else:
            earned = min(points.get(own.key, 0.0), own.marks)
        is_done = reply is not None and (reply.chose in own.options if own.options else bool(reply.text.strip()))
        add(MarkLine(own.key, own.text, "question", own.marks, earned, is_done), reply.late_at if reply else None)
    for question in asked(attempt, "post-test"):
        choice = work.tests.get("post-test", {}).get(question.key)
        line = MarkLine(
            f"post-test.{question.key}", question.text, "post-test", 1, bool(choice and choice.correct), bool(choice)
        )
        add(line, choice.late_at if choice else None)
    if design.conclusion_percent:
        worth = sum(one.marks for one in design.rubric)
        earned = sum(min(points.get(one.title, 0.0), one.marks) for one in design.rubric)
        line = MarkLine("conclusion", "Conclusion", "conclusion", worth, earned, bool(work.conclusion.strip()))
        add(line, work.conclusion_late_at)
    return lines


def worksheet_marks(attempt: Attempt) -> float:
    return _worksheet_total(mark_lines(attempt))


def _worksheet_total(lines: list[MarkLine]) -> float:
    marks = round(sum(line.earned for line in lines if line.part == "worksheet"), 2)
    return int(marks) if marks == int(marks) else marks


def score_of(attempt: Attempt, lines: list[MarkLine]) -> float:
    def share(*parts: str) -> float:
        counted = [line for line in lines if line.part in parts]
        return sum(line.earned for line in counted) / (sum(line.worth for line in counted) or 1)

    written = attempt.design.conclusion_percent
    rest = WORKSHEET_PERCENT * share("worksheet", "question") + (100 - WORKSHEET_PERCENT) * share("post-test")
    return round(rest * (1 - written / 100) + written * share("conclusion"), 1)


def regrade(attempt: Attempt) -> None:
    lines = mark_lines(attempt)
    attempt.score, attempt.finished = score_of(attempt, lines), all(line.is_done for line in lines)
    seal_revealed(attempt)
    if attempt.assignment:
        unfinished: list[str] = [line.part for line in lines if not line.is_done]
        progress = progress_of(attempt, items_of(attempt), unfinished)
        progress.late = any(line.is_late for line in lines)
        attempt.progress = progress.model_dump_json(exclude_defaults=True)
