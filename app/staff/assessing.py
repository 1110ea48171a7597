"""Marking conclusions and written answers, by several markers at once."""

import time
from typing import Annotated

from pydantic import Field

from app.course.attempts import Attempt, Caller
from app.course.counters import digest
from app.course.design import Prose
from app.course.grading import mark_lines, score_of
from app.course.progress import Marking, marking_state, written_digest
from app.course.record import AssessmentEntry, _parts, assessment_of
from app.course.store import Store
from app.course.work import Assessment
from app.errors import ConflictError, InputError
from app.physics.base import Caution, Input
from app.staff.acts import amend
from app.staff.classes import Person


class Marks(Input):
    points: dict[Annotated[str, Field(max_length=300)], Annotated[float, Field(ge=0)]] = Field(
        {}, max_length=30, description="By the keys of the assessment's points. Those left out are not yet marked."
    )
    comment: Prose = ""
    revision: int = Field(0, description="The one that you read. If someone has marked it since, this is refused.")
    text_stamp: str | None = Field(
        None,
        max_length=40,
        description="The one that you read. If the writing or the rubric has changed since, this is refused.",
    )


class Script(AssessmentEntry):
    """What a marker needs."""

    state: Marking
    conclusion: str
    written: dict[str, str] = Field(description="By question.")
    revision: int
    text_stamp: str
    score_once_released: float
    warnings: list[Caution] = []


def _rubric_stamp(attempt: Attempt) -> str:
    return digest(*(f"{key} {worth}" for key, _, worth in _parts(attempt.design)))[:8]


def _is_of_another_rubric(attempt: Attempt, text_stamp: str | None) -> bool:
    return text_stamp is not None and not text_stamp.startswith(_rubric_stamp(attempt))


def script_of(attempt: Attempt) -> Script:
    work = attempt.work
    return Script(
        **dict(assessment_of(attempt)),
        state=marking_state(attempt),
        conclusion=work.conclusion,
        written={
            one.key: work.replies[one.key].text
            for one in attempt.design.questions
            if not one.options and one.key in work.replies
        },
        revision=work.assessment.revision,
        text_stamp=_rubric_stamp(attempt) + written_digest(attempt),
        score_once_released=score_of(attempt, mark_lines(attempt, provisional=True)),
    )


def assess(store: Store, caller: Caller, attempt_id: str, marks: Marks) -> Attempt:
    def action(attempt: Attempt) -> None:
        old, written = attempt.work.assessment, written_digest(attempt)
        if _is_of_another_rubric(attempt, marks.text_stamp):
            raise ConflictError("Not saved: the rubric was changed while you had it open. Give the points again.")
        worth = {key: most for key, _, most in _parts(attempt.design)}
        for key, points in marks.points.items():
            if points > worth.get(key, -1):
                most = f"This is worth {worth[key]:g} at most." if key in worth else "The rubric has no such part."
                raise InputError(f"points.{key}", most)
        if (old.points, old.comment, old.of_text) == (marks.points, marks.comment, written):
            return
        if marks.revision != old.revision:
            raise ConflictError(f"Not saved: {old.by} marked this while you had it open. Look at their marks first.")
        if marks.text_stamp not in (None, _rubric_stamp(attempt) + written):
            raise ConflictError("Not saved: the student changed their writing while you had it open. Read it again.")
        attempt.work.assessment = Assessment(
            points=marks.points,
            comment=marks.comment,
            by=caller.name or "Staff",
            at=time.time(),
            revision=old.revision + 1,
            of_text=written,
        )

    return amend(store, caller, attempt_id, action, any_go=True)


def queue_of(people: list[Person], caller: Caller, section: str = "") -> list[Person]:
    """Those waiting to be marked. Each marker has an order of their own, so that two seldom open the same one."""
    waiting = [
        one
        for one in people
        if one.is_counted and one.is_in(section) and one.progress.get("marking") in ("to_mark", "changed")
    ]
    return sorted(waiting, key=lambda one: (one.step != "finished", digest(caller.visitor or "", one.attempt_id or "")))
