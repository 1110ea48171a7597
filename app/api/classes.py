"""Seeing a class, marking what it has written, and acting for one student."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.api.attempts import AttemptEntry, entry_of
from app.api.downloads import ARCHIVE, download_zip
from app.api.replies import example, reply, with_figures
from app.course.assignments import Line
from app.course.attempts import find_attempt
from app.errors import NotFoundError
from app.physics.base import Caution, Input, Output
from app.staff import acts, assessing, classes, exports, removal, roster
from app.staff.access import attempt_for, course_for
from app.staff.agenda import Agenda, agenda_of
from app.staff.insights import Insights, insight_figures, insights_of
from app.staff.terms import change_terms
from app.web.context import Database
from app.web.sessions import Who
from app.web.staffing import RunAssignment, SeenAssignment, SeenAttempt

router = APIRouter(tags=["A class, and one student"])


class Queue(Output):
    waiting: list[classes.PersonEntry]
    count: int
    warnings: list[Caution] = []


class Release(Input):
    released: bool


class Counting(acts.Explained):
    counted: bool


class Listed(Input):
    student_id: Line


@router.get("/assignments/{assignment_id}/class")
def get_class(store: Database, assignment: SeenAssignment, view: Annotated[classes.View, Query()]) -> classes.ClassPage:
    """Each student's step and flags, absentees included: searched, filtered and sorted, 100 to a page."""
    return classes.class_page(classes.people_of(store, assignment), view)


@router.get("/assignments/{assignment_id}/insights", response_model=with_figures(Insights))
def get_insights(store: Database, assignment: SeenAssignment, section: Line = "", figures: bool = False) -> Response:
    """Success and slips by item, and every student's result as one point, without names."""
    found = insights_of(assignment, classes.people_of(store, assignment), section)
    return reply(found, (lambda made: insight_figures(assignment, made)) if figures else None)


@router.get("/assignments/{assignment_id}/queue")
def get_queue(store: Database, caller: Who, assignment: SeenAssignment, section: Line = "") -> Queue:
    """The first 100 whose writing waits to be marked, in an order of your own."""
    waiting = assessing.queue_of(classes._every_go(store, assignment), caller, section)
    return Queue(waiting=[classes.entry_of(one) for one in waiting[: classes.PER_PAGE]], count=len(waiting))


@router.put("/assignments/{assignment_id}/release", status_code=204, openapi_extra=example({"released": True}))
def release_marking(store: Database, assignment: RunAssignment, release: Release) -> None:
    """Show every student the markers' points and comments, and add the points to their scores."""
    change_terms(store, assignment, assignment._replace(released=release.released))


@router.post("/assignments/{assignment_id}/preview", status_code=201)
def start_preview(store: Database, caller: Who, assignment: SeenAssignment) -> AttemptEntry:
    """An attempt of your own at this very assignment, outside the totals. It replaces your last."""
    return entry_of(find_attempt(store, caller, acts.start_preview(store, caller, assignment)))


@router.post("/assignments/{assignment_id}/absentees", status_code=201, openapi_extra=example({"student_id": "0041"}))
def expect_student(store: Database, caller: Who, assignment: SeenAssignment, listed: Listed) -> AttemptEntry:
    """The attempt of a student on the class list, so that one who has not started can be given an extension."""
    student = roster.find_student(store, assignment.course_id, listed.student_id)
    return entry_of(attempt_for(store, caller, roster.attempt_of(store, assignment, student, "expected")))


@router.get("/assignments/{assignment_id}/export.zip", response_class=Response, responses=ARCHIVE)
def export_assignment(store: Database, caller: Who, assignment: SeenAssignment) -> Response:
    """Its terms, and every student's readings, answers, conclusion, comments and log."""
    course = course_for(store, caller, assignment.course_id)
    return download_zip(exports.everything(store, course, assignment), assignment.experiment)


@router.put(
    "/attempts/{attempt_id}/terms", openapi_extra=example({"due_at": "2099-03-08T17:00:00Z", "reason": "Illness"})
)
def set_own_terms(store: Database, caller: Who, attempt: SeenAttempt, terms: acts.OwnTerms) -> AttemptEntry:
    """An extension, or more tries, for this student alone."""
    return entry_of(acts.set_terms(store, caller, attempt.id, terms))


@router.put("/attempts/{attempt_id}/overrides/{item}", openapi_extra=example({"marks": 1, "reason": "Right on paper"}))
def override_item(
    store: Database, caller: Who, attempt: SeenAttempt, item: str, override: acts.Override
) -> AttemptEntry:
    """Set the marks of a worksheet item, `post-test.KEY`, one of your own questions, or `conclusion`."""
    return entry_of(acts.override_item(store, caller, attempt.id, item, override))


@router.delete("/attempts/{attempt_id}/overrides/{item}")
def undo_override(store: Database, caller: Who, attempt: SeenAttempt, item: str) -> AttemptEntry:
    """Go back to the marks that the student earned."""
    return entry_of(acts.override_item(store, caller, attempt.id, item, None))


@router.put("/attempts/{attempt_id}/counted", openapi_extra=example({"counted": True}))
def set_counted(store: Database, caller: Who, attempt: SeenAttempt, counting: Counting) -> AttemptEntry:
    """Set a duplicate aside, or count an attempt that is outside the totals."""
    return entry_of(acts.set_counted(store, caller, attempt.id, counting.reason, counted=counting.counted))


@router.get("/attempts/{attempt_id}/assessment")
def get_assessment(attempt: SeenAttempt) -> assessing.Script:
    """What the student wrote, with the rubric and the marks so far."""
    return assessing.script_of(attempt)


@router.put(
    "/attempts/{attempt_id}/assessment", openapi_extra=example({"comment": "Say how large the gap is.", "revision": 0})
)
def assess(store: Database, caller: Who, attempt: SeenAttempt, marks: assessing.Marks) -> assessing.Script:
    """Mark the conclusion and the written answers. A 409 means that someone else has marked it since you read it."""
    return assessing.script_of(assessing.assess(store, caller, attempt.id, marks))


@router.post(
    "/attempts/{attempt_id}/another-go", status_code=201, openapi_extra=example({"reason": "The run was cut short"})
)
def give_another_go(store: Database, caller: Who, attempt: SeenAttempt, why: acts.Explained) -> AttemptEntry:
    """A new attempt on a new rig. The old one is kept, and the better of the two counts."""
    made = acts.give_another_go(store, caller, attempt.id, why.reason)
    closed = Caution(code="closed", message="Answers are closed for this student, so give an extension too.")
    return entry_of(made).model_copy(update={"warnings": [closed] if made.is_closed else []})


@router.delete("/attempts/{attempt_id}/acts/{number}")
def undo_act(store: Database, caller: Who, attempt: SeenAttempt, number: int) -> AttemptEntry:
    """Undo any act in the log, where it stays. The reply is the student's current attempt."""
    return entry_of(acts.undo(store, caller, attempt.id, number))


@router.delete("/attempts/{attempt_id}", status_code=204)
def delete_attempt(store: Database, attempt: SeenAttempt) -> None:
    """Delete a student's work at this assignment alone. In an LMS's course it can be restored for 30 days."""
    removal.remove_attempt(store, attempt)


@router.get("/student")
def get_agenda(store: Database, caller: Who) -> Agenda:
    """The caller's own assignments, dates, marks and comments."""
    return agenda_of(store, caller)


@router.post("/student/assignments/{assignment_id}", status_code=201)
def start_listed(store: Database, caller: Who, assignment_id: str) -> AttemptEntry:
    """For a student who came by their personal link: their attempt, new or resumed."""
    attempt_id = roster.start_as_listed(store, caller.learner, assignment_id)
    if attempt_id is None:
        raise NotFoundError("Your course has no such assignment. Open your personal link again.")
    return entry_of(find_attempt(store, caller, attempt_id))
