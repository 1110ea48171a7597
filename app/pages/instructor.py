"""Staff's way in, their assignments, and an assignment's class and terms."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from app.course import gradebook, results
from app.course.assignments import Assignment, Editable, Terms, assignments_where, with_changes
from app.course.attempts import Attempt, Caller
from app.course.counters import digest
from app.course.courses import RECOVERY_DAYS, is_lms
from app.course.store import Store
from app.errors import NotFoundError, NotSignedInError
from app.experiments.assigning import typical_items
from app.pages.redirects import go
from app.pages.terms_form import ChangesForm, terms_form
from app.staff import access, acts, classes, courses, removal
from app.staff.insights import insight_figures, insights_of
from app.staff.members import caller_with_key
from app.staff.terms import Effects, change_terms, preview_terms
from app.web.context import Database, Posted, public_url, store_of
from app.web.render import page
from app.web.sessions import Owned, Session, Teacher, Who, end_session, session_or_new
from app.web.staffing import RunOwned

router = APIRouter(prefix="/instructor")


def show_overview(request: Request, caller: Caller, posted: dict[str, str], **forms: Any) -> Response:
    store = store_of(request)
    found = access.courses_of(store, caller)
    own = {one.id: one.title for one in found if not one.archived and caller.role_in(one.owner, one.id) == "instructor"}
    sizes = {
        key: size for owner in {one.owner for one in found} for key, size in results.class_sizes(store, owner).items()
    }
    has_own_key = (caller.teacher or "").startswith("key:")
    shown: dict[str, Any] = {"form": terms_form(posted, courses=own), "course_error": ""} | forms
    return page(
        request,
        "instructor/overview.html",
        422 if shown["form"].errors or shown["course_error"] else 200,
        courses=[(one, assignments_where(store, course_id=one.id)) for one in found],
        sizes=sizes,
        has_own_key=has_own_key,
        can_create=has_own_key or (bool(own) and not is_lms(caller.teacher or "")),
        **shown,
    )


@router.get("")
def overview(request: Request, store: Database, caller: Who) -> Response:
    if caller.teacher is None:
        return page(request, "instructor/sign-in.html", error="")
    return show_overview(
        request, caller, {"course_id": course} if (course := request.query_params.get("course")) else {}
    )


@router.post("/sign-in")
def sign_in(request: Request, store: Database, caller: Who, posted: Posted) -> Response:
    key = digest(posted.get("key", "").strip())
    try:
        caller_with_key(store, key)
    except NotSignedInError as error:
        return page(request, "instructor/sign-in.html", 401, error=str(error))
    return go(request, "/instructor", session_or_new(request).signed_in(key=key))


@router.post("/sign-out")
def sign_out(request: Request, caller: Who) -> Response:
    end_session(request)
    return go(request, "/instructor", Session(caller.visitor) if caller.visitor else None)


@router.post("/assignments")
def create(request: Request, store: Database, teacher: Teacher, posted: Posted, caller: Who = Caller()) -> Response:
    own = {one.id: one.title for one in access.courses_of(store, caller) if not one.archived}
    form = terms_form(posted, courses=own if "course_id" in posted else {})
    made = form.submit(Terms, lambda terms: courses.add_assignment(store, caller, terms))
    return go(request, f"/instructor/assignments/{made.id}") if made else show_overview(request, caller, {}, form=form)


def staff_page(request: Request, assignment: Assignment, tab: str, status: int = 200, **shown: Any) -> Response:
    """One of an assignment's pages, under its heading and its tabs."""
    caller: Caller = request.scope["caller"]
    course = access.course_for(store_of(request), caller, assignment.course_id)
    around = {"assignment": assignment, "course": course, "tab": tab, "role": caller.role_in(course.owner, course.id)}
    return page(request, f"instructor/{tab}.html", status, **around, STEPS=classes.STEPS, FLAGS=classes.FLAGS, **shown)


@router.get("/assignments/{assignment_id}")
def show_class(
    request: Request, store: Database, assignment: Owned, view: Annotated[classes.View, Query()] = classes.View()
) -> Response:
    people = classes.people_of(store, assignment)
    counted = [one for one in people if one.is_counted]
    scores = [one.score for one in counted if one.score is not None]
    return staff_page(
        request,
        assignment,
        "class",
        people=counted,
        mean=round(sum(scores) / len(scores), 1) if scores else None,
        listed=classes.class_page(people, view),
        view=view,
        sections=classes.sections_of(people),
        labels={item.key: item.label for item in typical_items(assignment.subject, assignment.design.rig)},
        origin=public_url(request),
        form=ChangesForm(assignment, {}),
    )


@router.get("/assignments/{assignment_id}/insights")
def show_insights(
    request: Request, store: Database, assignment: Owned, section: str = "", lecture: bool = False
) -> Response:
    people = classes.people_of(store, assignment)
    found = insights_of(assignment, people, section)
    shown: dict[str, Any] = {
        "insights": found,
        "figures": insight_figures(assignment, found),
        "sections": classes.sections_of(people),
    }
    return staff_page(request, assignment, "insights", section=section, lecture=lecture, **shown)


@router.get("/assignments/{assignment_id}/design")
def show_design(request: Request, assignment: Owned) -> Response:
    return staff_page(request, assignment, "design", form=ChangesForm(assignment, {}), effects=None)


@router.post("/assignments/{assignment_id}")
def edit(request: Request, store: Database, assignment: RunOwned, posted: Posted) -> Response:
    """A change that would move anyone's score is shown first, and made once it is confirmed."""
    form = ChangesForm(assignment, posted)
    after = form.submit(Editable, lambda terms: with_changes(assignment, form.changes(terms)))
    effects = preview_terms(store, assignment, after) if after else Effects(students=[])
    seen = digest(
        repr(after and after._replace(has_column=None)),
        *(one.attempt_id for one in effects.students if one.after < one.before),
    )[:16]
    if after is None or ((effects.students or effects.warnings) and posted.get("confirmed") != seen):
        return staff_page(request, assignment, "design", 200 if after else 422, form=form, effects=effects, seen=seen)
    change_terms(store, assignment, after)
    return go(request, f"/instructor/assignments/{assignment.id}{'/design?saved' if 'instructions' in posted else ''}")


@router.post("/assignments/{assignment_id}/preview")
def preview(request: Request, store: Database, caller: Who, assignment: Owned) -> Response:
    return go(request, f"/attempts/{acts.start_preview(store, caller, assignment)}/theory")


@router.post("/assignments/{assignment_id}/copy")
def copy(request: Request, store: Database, caller: Who, assignment: RunOwned) -> Response:
    titled = courses.AssignmentCopy(title=f"{assignment.title[:110]} (copy)")
    return go(request, f"/instructor/assignments/{courses.copy_assignment(store, caller, assignment, titled).id}")


@router.post("/assignments/{assignment_id}/resend")
def resend(request: Request, store: Database, assignment: Owned, which: str = "") -> Response:
    if which:
        gradebook.resend_all(store, assignment, unfinished=which == "unfinished")
    else:
        results.resend_grades(store, assignment)
    return go(request, f"/instructor/assignments/{assignment.id}")


@router.post("/assignments/{assignment_id}/replace-held")
def replace_held(request: Request, store: Database, assignment: RunOwned, posted: Posted) -> Response:
    gradebook.replace_held(store, assignment, posted.get("attempt"))
    return go(request, f"/instructor/assignments/{assignment.id}")


@router.post("/assignments/{assignment_id}/dismiss")
def dismiss(request: Request, store: Database, assignment: Owned, posted: Posted) -> Response:
    gradebook.dismiss_problems(store, assignment, posted.get("attempt"))
    return go(request, f"/instructor/assignments/{assignment.id}")


def _confirm(request: Request, assignment: Assignment, question: str) -> Response:
    outlook = "This cannot be undone."
    if is_lms(assignment.owner):
        outlook = f"The gradebook is not touched. For {RECOVERY_DAYS} days it can be restored from the course’s page."
    back = f"/instructor/assignments/{assignment.id}"
    return page(request, "instructor/confirm.html", question=question, outlook=outlook, back=back, verb="Delete")


@router.get("/assignments/{assignment_id}/delete")
def confirm_deletion(request: Request, assignment: RunOwned) -> Response:
    return _confirm(request, assignment, f"Delete “{assignment.title}”, and every student’s attempt at it?")


@router.post("/assignments/{assignment_id}/delete")
def delete(request: Request, store: Database, assignment: RunOwned) -> Response:
    removal.remove_assignment(store, assignment)
    return go(request, f"/instructor/courses/{assignment.course_id}")


def _attempt_in(store: Store, assignment: Assignment, attempt_id: str) -> Attempt:
    attempt = access.attempt_for(store, Caller(teacher=assignment.owner), attempt_id)
    if not attempt.assignment or attempt.assignment.id != assignment.id:
        raise NotFoundError("This assignment has no such student.")
    return attempt


@router.get("/assignments/{assignment_id}/students/{attempt_id}/delete")
def confirm_student_deletion(request: Request, store: Database, assignment: RunOwned, attempt_id: str) -> Response:
    attempt = _attempt_in(store, assignment, attempt_id)
    name = attempt.learner_name or attempt.learner_id
    return _confirm(
        request, assignment, f"Delete the work of {name} at “{assignment.title}”? Their other work is kept."
    )


@router.post("/assignments/{assignment_id}/students/{attempt_id}/delete")
def delete_student(request: Request, store: Database, assignment: RunOwned, attempt_id: str) -> Response:
    removal.remove_attempt(store, _attempt_in(store, assignment, attempt_id))
    return go(request, f"/instructor/assignments/{assignment.id}")
