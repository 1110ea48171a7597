"""What staff have done for one student, as that student and their instructor both see it."""

from collections.abc import Iterator
from datetime import UTC, datetime

from pydantic import Field

from app.course.assignments import moment_of
from app.course.attempts import Attempt
from app.course.design import Design
from app.course.grading import mark_lines
from app.course.work import Act
from app.physics.base import Output


class ActEntry(Output):
    number: int
    kind: str
    text: str
    item: str | None = Field(description="For an override.")
    due_at: datetime | None = Field(description="For an extension.")
    reason: str
    by: str
    at: datetime
    undone_by: str | None
    undone_at: datetime | None


class PointsEntry(Output):
    key: str = Field(description="A criterion's title, or a written question's key.")
    title: str
    worth: float
    points: float | None


class AssessmentEntry(Output):
    points: list[PointsEntry]
    comment: str
    by: str
    at: datetime | None
    notes: list[str] = Field([], description="Why the score has other marks than these points.")


def _words(act: Act, labels: dict[str, str]) -> str:
    count = f"{act.value or 0:g}"
    return {
        "extension": "Own due date",
        "tries": f"{count} more {'try' if act.value == 1 else 'tries'} at "
        + (f"“{labels.get(act.target, act.target)}”" if act.target else "each open item"),
        "override": f"Marks set to {count}{f' of {act.worth:g}' if act.worth else ''} for "
        f"“{labels.get(act.target, act.target)}”",
        "another_go": "Another go, on a new rig. The best go counts",
        "aside": "Set aside, so it is not counted",
        "counted": "Counted as a student’s",
    }[act.kind]


def acts_of(attempt: Attempt) -> list[ActEntry]:
    labels = {line.key: line.label for line in mark_lines(attempt)} if attempt.work.acts else {}
    return [
        ActEntry(
            number=act.number,
            kind=act.kind,
            text=_words(act, labels),
            item=act.target if act.kind == "override" else None,
            due_at=moment_of(act.value) if act.kind == "extension" else None,
            reason=act.reason,
            by=act.by,
            at=datetime.fromtimestamp(int(act.at), UTC),
            undone_by=act.undone_by,
            undone_at=moment_of(act.undone_at and int(act.undone_at)),
        )
        for act in attempt.work.acts
    ]


def _parts(design: Design) -> list[tuple[str, str, float]]:
    """The key, title and worth of each thing that a marker gives points for."""
    criteria = [(one.title, one.title, one.marks) for one in design.rubric]
    return criteria + [(one.key, one.text, one.marks) for one in design.questions if not one.options]


def assessment_of(attempt: Attempt) -> AssessmentEntry:
    found = attempt.work.assessment
    points = [
        PointsEntry(key=key, title=title, worth=worth, points=found.points.get(key))
        for key, title, worth in _parts(attempt.design)
    ]
    at = moment_of(int(found.at) or None)
    return AssessmentEntry(points=points, comment=found.comment, by=found.by, at=at, notes=list(_notes(attempt)))


def _notes(attempt: Attempt) -> Iterator[str]:
    written = {one.key: f"The answer to “{one.text}”" for one in attempt.design.questions if not one.options}
    written["conclusion"], penalty = "The conclusion", attempt.design.late_penalty_percent
    for line in mark_lines(attempt) if attempt.work.acts or penalty else ():
        if line.key in written and line.is_overridden:
            yield f"{written[line.key]} is overridden, so it counts as {line.earned:g} of {line.worth:g}."
        elif line.key in written and line.is_late and penalty:
            yield f"{written[line.key]} was last changed after the due date, so its points lose {penalty:g} %."


def returned_assessment(attempt: Attempt) -> AssessmentEntry | None:
    """For the student: nothing until the class's are released together."""
    is_released = attempt.assignment is not None and attempt.assignment.released
    return assessment_of(attempt) if is_released and attempt.work.assessment.revision else None
