"""A student's own page: their assignments, dates, marks and comments."""

from contextlib import suppress
from datetime import datetime

from pydantic import Field

from app.course.assignments import Assignment, assignments_where, moment_of
from app.course.attempts import Attempt, Caller, find_attempt, held_attempts
from app.course.progress import written_digest
from app.course.record import ActEntry, AssessmentEntry, acts_of, returned_assessment
from app.course.store import Store
from app.errors import NotFoundError
from app.physics.base import Caution, Output
from app.staff.roster import students_where


class Task(Output):
    assignment_id: str
    title: str
    experiment: str
    attempt_id: str | None = Field(description="Null until it is started.")
    can_start: bool = Field(description="False if it must first be opened from an LMS.")
    due_at: datetime | None
    closes_at: datetime | None = Field(description="The end of the late period, or else the due date.")
    late_penalty_percent: float
    score: float | None
    finished: bool
    counted: bool
    awaits_marking: bool = Field(description="A marker's points are still to be added to the score.")
    assessment: AssessmentEntry | None
    acts: list[ActEntry]
    assessed_earlier: bool = Field(False, description="The assessment is of an earlier go.")


class Agenda(Output):
    name: str
    assignments: list[Task]
    warnings: list[Caution] = []


def _returned_earlier(store: Store, student: Caller, attempt: Attempt) -> AssessmentEntry | None:
    """For the latest of their earlier goes that has been marked."""
    for act in reversed(attempt.work.in_force("another_go")):
        with suppress(NotFoundError):
            if found := returned_assessment(find_attempt(store, student, act.target)):
                return found
    return None


def _task(
    assignment: Assignment, attempt: Attempt | None, earlier: AssessmentEntry | None = None, *, can_start: bool
) -> Task:
    design, own = assignment.design, returned_assessment(attempt) if attempt else None
    overridden = {act.target for act in attempt.work.in_force("override")} if attempt else set()
    has_written = attempt and written_digest(attempt)
    return Task(
        assignment_id=assignment.id,
        title=assignment.title,
        experiment=assignment.subject.title,
        attempt_id=attempt.id if attempt and attempt.standing != "expected" else None,
        can_start=can_start,
        due_at=attempt.due if attempt else assignment.due,
        closes_at=attempt.closes
        if attempt
        else moment_of(assignment.due_at and assignment.due_at + 3600 * assignment.late_hours),
        late_penalty_percent=design.late_penalty_percent,
        score=attempt.grade if attempt and attempt.standing != "expected" else None,
        finished=bool(attempt and attempt.finished),
        counted=not attempt or attempt.standing != "aside",
        awaits_marking=bool(design.hand_marked - overridden and not own and (has_written or not earlier)),
        assessment=own or earlier,
        assessed_earlier=bool(earlier and not own),
        acts=acts_of(attempt) if attempt else [],
    )


def agenda_of(store: Store, caller: Caller) -> Agenda:
    """Soonest due first. One who is signed in sees their own, and not what others have left in this browser."""
    own = Caller(learner=caller.learner) if caller.learner else Caller(caller.visitor)
    attempts = [find_attempt(store, own, held.id) for held in held_attempts(store, own) if held.assignment_id]
    tasks = {
        one.assignment.id: _task(
            one.assignment, one, _returned_earlier(store, own, one), can_start=not one.assignment.link
        )
        for one in attempts
        if one.assignment
    }
    listed = students_where(store, holder=caller.learner or "")
    for student in listed:
        for assignment in assignments_where(store, course_id=student.course_id):
            if assignment.id not in tasks and not assignment.archived and (student.token or assignment.link):
                tasks[assignment.id] = _task(assignment, None, can_start=bool(student.token))
    names = [*(one.name for one in listed), *(one.learner_name for one in attempts), ""]
    ordered = sorted(tasks.values(), key=lambda task: (task.due_at.timestamp() if task.due_at else 1e18, task.title))
    return Agenda(name=names[0], assignments=ordered)
