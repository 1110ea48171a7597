"""A short account of an attempt, stored beside it, so that a class of thousands can be read in one query."""

from typing import Literal

from pydantic import BaseModel

from app.course.attempts import Attempt
from app.course.counters import digest
from app.experiments.worksheet import Item

Step = Literal["not_started", "bench", "worksheet", "post-test", "conclusion", "finished"]
Marking = Literal["nothing", "to_mark", "changed", "marked"]

TELLING_ITEMS = 6  # the first few numbers, which between them tell one rig from another


class Progress(BaseModel):
    step: Step = "not_started"
    stuck_on: str = ""  # the first item that is still open after two wrong tries
    right: str = ""  # keys, parted by spaces
    wrong: str = ""
    slips: str = ""  # key:code, parted by spaces
    unsteady: bool = False
    late: bool = False
    first_answers: list[float] = []
    true_answers: list[float] = []
    point: tuple[float, float] | None = None
    marking: Marking = "nothing"


def written_digest(attempt: Attempt) -> str:
    """Of all that the student has written for a marker. Empty if there is nothing."""
    texts = [attempt.work.conclusion, *(reply.text for _, reply in sorted(attempt.work.replies.items()))]
    texts = [text.strip() for text in texts if text.strip()]
    return digest(*texts)[:12] if texts else ""


def marking_state(attempt: Attempt) -> Marking:
    written, assessment, design = written_digest(attempt), attempt.work.assessment, attempt.design
    asked = {one.title for one in design.rubric} | {one.key for one in design.questions if not one.options}
    if not written:
        return "nothing"
    if not asked <= assessment.points.keys():
        return "to_mark"
    return "marked" if written == assessment.of_text else "changed"


def progress_of(attempt: Attempt, items: list[Item], unfinished: list[str]) -> Progress:
    """`unfinished` has the part of each mark that is still open."""
    work, sheet = attempt.work, attempt.work.sheet
    steps: dict[str, Step] = {"worksheet": "worksheet", "conclusion": "conclusion"}
    progress = Progress(
        step=steps.get(unfinished[0], "post-test") if unfinished else "finished", marking=marking_state(attempt)
    )
    if sheet is None:
        progress.step = "bench" if work.setup.number or work.tests or work.in_force("another_go") else "not_started"
        return progress
    tried = {item.key: sheet.tries[item.key] for item in items if item.key in sheet.tries}
    wrong = [key for key, tries in tried.items() if not tries[-1].correct]
    progress.right, progress.wrong = " ".join(key for key in tried if key not in wrong), " ".join(wrong)
    progress.slips = " ".join(
        sorted({f"{key}:{one.slip}" for key, tries in tried.items() for one in tries if one.slip})
    )
    if progress.step == "worksheet":
        stuck = (key for key in wrong if key not in sheet.revealed and len(tried[key]) >= min(2, attempt.tries))
        progress.stuck_on = next(stuck, "")
    progress.unsteady = bool(sheet.unsteady)

    lesson = attempt.experiment.lesson
    values = attempt._paper_for(sheet).values
    telling = [item.key for item in items if not (item.options or item.plot)][:TELLING_ITEMS]
    if len(telling) == TELLING_ITEMS:
        progress.true_answers = [float(f"{values[key]:.5g}") for key in telling]
        progress.first_answers = [tried[key][0].value for key in telling] if tried.keys() >= set(telling) else []
    if lesson.pooled:
        x, y = lesson.pooled.point(sheet.run, values)
        progress.point = float(f"{x:.4g}"), float(f"{y:.4g}")
    return progress
