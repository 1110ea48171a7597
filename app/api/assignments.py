"""Assignments and their results. Each caller sees only those of their own courses."""

from datetime import datetime
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field

from app.api.attempts import AttemptEntry, entry_of
from app.api.downloads import SPREADSHEET, download
from app.api.replies import example
from app.course import assignments, gradebook, results
from app.course.assignments import Assignment, Editable, Line, SendGrades, Terms
from app.course.attempts import Caller, find_attempt
from app.course.design import Criterion, OwnQuestion
from app.course.launch_links import enrol_learner, make_ticket
from app.course.spreadsheets import Format
from app.errors import ForbiddenError
from app.physics.base import Caution, Input, Output
from app.staff import access, courses, exports, removal
from app.staff.terms import Effects, change_terms, preview_terms
from app.web.context import Database, public_url
from app.web.sessions import Owned, Teacher, Who
from app.web.staffing import RunAssignment, RunOwned, SeenAssignment

router = APIRouter(tags=["Assignments"])


class Learner(Input):
    learner_id: Annotated[Line, Field(min_length=1, description="Your own id for the learner.")]
    name: Line = ""


class AssignmentEntry(Output):
    id: str
    title: str
    experiment: str
    tries: int
    tolerance: float
    due_at: datetime | None
    join_url: str | None = Field(description="The link to hand out. Null for an activity in an LMS.")
    course_id: str = ""
    edition: int = 1
    variant: str = ""
    late_hours: float = 0
    late_penalty_percent: float = 0
    send_grades: SendGrades = "as_earned"
    close_aids: bool = False
    instructions: str = ""
    weights: dict[str, float] = {}
    rig: dict[str, Any] = {}
    questions: list[OwnQuestion] = []
    rubric: list[Criterion] = []
    conclusion_percent: float = 0
    released: bool = Field(False, description="Whether students see the markers' points and comments.")
    has_column: bool | None = Field(None, description="Whether an LMS has a grade column for it.")
    warnings: list[Caution] = []


class AssignmentDetail(AssignmentEntry, results.Summary):
    pass


class Assignments(Output):
    assignments: list[AssignmentEntry]
    warnings: list[Caution] = []


class LaunchLink(Output):
    url: str
    attempt_id: str
    warnings: list[Caution] = []


def _require_key(caller: Caller, assignment: Assignment) -> None:
    if caller.visitor != assignment.owner:
        raise ForbiddenError("Acting for a learner needs the key itself, as a bearer token.")


def assignment_entry(request: Request, one: Assignment) -> AssignmentEntry:
    join_url = one.join_code and f"{public_url(request)}/join/{one.join_code}"
    return AssignmentEntry.model_validate(one._asdict() | dict(one.design) | {"due_at": one.due, "join_url": join_url})


@router.post(
    "/assignments", status_code=201, openapi_extra=example({"experiment": "sphere", "title": "Lab 2", "tries": 3})
)
def create_assignment(
    request: Request, store: Database, teacher: Teacher, terms: Terms, caller: Who = Caller()
) -> AssignmentEntry:
    """Make an assignment."""
    return assignment_entry(request, courses.add_assignment(store, caller._replace(teacher=teacher), terms))


@router.get("/assignments")
def list_assignments(request: Request, store: Database, teacher: Teacher, caller: Who = Caller()) -> Assignments:
    """Those of all your courses, newest first."""
    found = [
        one
        for course in access.courses_of(store, caller._replace(teacher=teacher))
        for one in assignments.assignments_where(store, course_id=course.id)
    ]
    return Assignments(
        assignments=[assignment_entry(request, one) for one in sorted(found, key=lambda one: -one.created_at)]
    )


@router.get("/assignments/{assignment_id}")
def get_assignment(request: Request, store: Database, assignment: Owned) -> AssignmentDetail:
    """An assignment, with its class's mean score and most common slips."""
    return AssignmentDetail(
        **dict(assignment_entry(request, assignment)), **dict(results.class_summary(store, assignment))
    )


@router.patch("/assignments/{assignment_id}", openapi_extra=example({"due_at": "2099-03-01T17:00:00Z"}))
def edit_assignment(request: Request, store: Database, assignment: RunOwned, changes: Editable) -> AssignmentEntry:
    """Change any of its terms, and mark the class again. No mark falls through a change of tries or tolerance."""
    return assignment_entry(request, change_terms(store, assignment, assignments.with_changes(assignment, changes)))


@router.post("/assignments/{assignment_id}/effects", openapi_extra=example({"tolerance": 0.05}))
def preview_changes(store: Database, assignment: RunAssignment, changes: Editable) -> Effects:
    """Whose scores these changes would move. Nothing is changed."""
    return preview_terms(store, assignment, assignments.with_changes(assignment, changes))


@router.post("/assignments/{assignment_id}/copy", status_code=201, openapi_extra=example({"title": "Lab 2, again"}))
def copy_assignment(
    request: Request,
    store: Database,
    caller: Who,
    assignment: RunAssignment,
    copy: courses.AssignmentCopy | None = None,
) -> AssignmentEntry:
    """The terms without the students."""
    return assignment_entry(
        request, courses.copy_assignment(store, caller, assignment, copy or courses.AssignmentCopy())
    )


@router.delete("/assignments/{assignment_id}", status_code=204)
def delete_assignment(store: Database, assignment: RunOwned) -> None:
    """Delete an assignment and every attempt at it. In an LMS's course it can be restored for 30 days."""
    removal.remove_assignment(store, assignment)


@router.post("/assignments/{assignment_id}/attempts", status_code=201, openapi_extra=example({"learner_id": "s-1042"}))
def start_for_learner(store: Database, caller: Who, assignment: Owned, learner: Learner) -> AttemptEntry:
    """A learner's one attempt, which your key may then act on: for an LMS with its own front end."""
    _require_key(caller, assignment)
    attempt_id, _ = enrol_learner(store, assignment, learner.learner_id, learner.name, [assignment.owner])
    return entry_of(find_attempt(store, Caller(assignment.owner), attempt_id))


@router.post(
    "/assignments/{assignment_id}/launch-links", status_code=201, openapi_extra=example({"learner_id": "s-1042"})
)
def create_launch_link(
    request: Request, store: Database, caller: Who, assignment: Owned, learner: Learner
) -> LaunchLink:
    """A link that puts a learner on their bench, with no login. It works once, within ten minutes."""
    _require_key(caller, assignment)
    attempt_id, holder = enrol_learner(store, assignment, learner.learner_id, learner.name, [])
    return LaunchLink(
        url=f"{public_url(request)}/launch/{make_ticket(store, attempt_id, holder)}", attempt_id=attempt_id
    )


@router.get("/assignments/{assignment_id}/results")
def list_results(
    store: Database,
    assignment: Owned,
    cursor: Annotated[str, Query(max_length=40)] = "",
    limit: Annotated[int, Query(ge=1, le=results.MOST_PER_PAGE)] = 100,
) -> results.Results:
    """Each student's score, a page at a time."""
    return results.class_results(store, assignment, cursor, limit)


@router.get("/assignments/{assignment_id}/grades.{kind}", response_class=Response, responses=SPREADSHEET)
def export_grades(store: Database, assignment: Owned, kind: Format) -> Response:
    """The whole class's scores as a spreadsheet."""
    return download(exports.assignment_grades(store, assignment), f"{assignment.experiment}-grades", kind)


@router.post("/assignments/{assignment_id}/resend", status_code=204)
def resend_grades(store: Database, assignment: Owned, everything: bool = False, unfinished: bool = False) -> None:
    """Send again the grades that an LMS refused, or with `everything` all. `unfinished` adds those that wait."""
    if everything or unfinished:
        gradebook.resend_all(store, assignment, unfinished=unfinished)
    else:
        results.resend_grades(store, assignment)


@router.post("/assignments/{assignment_id}/replace-held", status_code=204)
def replace_held_grades(store: Database, assignment: RunAssignment, attempt: str | None = None) -> None:
    """Send the grades that are held because they would lower the gradebook's: all, or one attempt's."""
    gradebook.replace_held(store, assignment, attempt)


@router.post("/assignments/{assignment_id}/dismiss", status_code=204)
def dismiss_problems(store: Database, assignment: SeenAssignment, attempt: str | None = None) -> None:
    """Stop showing the gradebook's problems: all, or one attempt's."""
    gradebook.dismiss_problems(store, assignment, attempt)


@router.delete("/learners/{learner_id:path}", status_code=204)
def delete_learner(store: Database, teacher: Teacher, learner_id: str, caller: Who = Caller()) -> None:
    """Erase, at once and for good, all that your assignments and class lists hold about one student."""
    removal.erase_learner(store, caller._replace(teacher=teacher), learner_id)
