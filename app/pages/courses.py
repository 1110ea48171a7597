"""A course's page: its assignments, class list, staff and exports."""

import base64
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from app.course import results
from app.course.assignments import assignments_where
from app.course.attempts import Caller
from app.course.courses import Course
from app.errors import ConflictError, InputError, TooLargeError
from app.pages.instructor import show_overview
from app.pages.redirects import go
from app.readings.class_lists import MOST_LIST_BYTES, PARTS, read_class_list
from app.readings.faults import validated
from app.staff import courses, members, removal, roster
from app.web.context import Database, Posted, public_url, store_of
from app.web.render import page
from app.web.sessions import Teacher, Who
from app.web.staffing import RunCourse, SeenCourse
from app.web.uploads import allow_upload, form_with_file

router = APIRouter(prefix="/instructor/courses")


def _show(request: Request, caller: Caller, course: Course, status: int = 200, **more: Any) -> Response:
    store, words = store_of(request), request.query_params.get("q", "").casefold().split()
    students = roster.students_where(store, course_id=course.id)
    shown = {
        "course": course,
        "role": caller.role_in(course.owner, course.id),
        "has_own_key": caller.teacher == course.owner and not course.is_in_lms,
        "assignments": assignments_where(store, course_id=course.id),
        "sizes": results.class_sizes(store, course.owner),
        "students": students,
        "matching": [
            one
            for one in students
            if all(word in f"{one.name} {one.student_id} {one.section}".casefold() for word in words)
        ],
        "staff": members.members_of(store, course),
        "deleted": removal.deleted_in(store, course),
        "origin": public_url(request),
        "errors": {},
        "invited": None,
    }
    return page(request, "instructor/course.html", status, **(shown | more))


def _act(
    request: Request, caller: Caller, course: Course, part: str, action: Callable[[], Response | None]
) -> Response:
    """A refusal goes beside this part of the page."""
    try:
        return action() or go(request, f"/instructor/courses/{course.id}#{part}")
    except (InputError, ConflictError) as error:
        return _show(request, caller, course, 422, errors={part: str(error)})


@router.post("")
def create_course(request: Request, store: Database, teacher: Teacher, caller: Who, posted: Posted) -> Response:
    try:
        new = validated(courses.NewCourse, {"title": posted.get("title", "").strip()}, "")
    except InputError as error:
        return show_overview(request, caller, {}, course_error=str(error))
    return go(request, f"/instructor/courses/{courses.create_course(store, caller, new.title).id}")


@router.get("/{course_id}")
def show_course(request: Request, caller: Who, course: SeenCourse) -> Response:
    return _show(request, caller, course)


@router.post("/{course_id}")
def change_course(request: Request, store: Database, caller: Who, course: RunCourse, posted: Posted) -> Response:
    def action() -> Response | None:
        title, days = posted.get("title", course.title).strip(), posted.get("days_later", "").strip() or None
        if posted.get("do") == "delete":
            courses.delete_course(store, course)
            return go(request, "/instructor")
        if posted.get("do") == "copy":
            copy = validated(courses.CourseCopy, {"title": title, "days_later": days}, "", strict=False)
            return go(request, f"/instructor/courses/{courses.copy_course(store, caller, course, copy).id}")
        archived = {"archive": True, "revive": False}.get(posted.get("do", ""))
        courses.change_course(
            store, course, validated(courses.CourseChange, {"title": title, "archived": archived}, "")
        )
        return None

    return _act(request, caller, course, "course", action)


@router.post("/{course_id}/staff")
def change_staff(request: Request, store: Database, caller: Who, course: RunCourse, posted: Posted) -> Response:
    def action() -> Response | None:
        if "remove" in posted:
            members.remove_member(store, course, posted["remove"])
            return None
        invitation = validated(
            members.Invitation, {name: posted.get(name, "").strip() for name in ("label", "role")}, ""
        )
        if any(one.has_key and one.label == invitation.label for one in members.members_of(store, course)):
            raise ConflictError(f"{invitation.label} has a key already. To give a new one, remove them first.")
        return _show(request, caller, course, invited=members.invite_member(store, course, invitation))

    return _act(request, caller, course, "staff", action)


@router.post("/{course_id}/roster")
async def upload_roster(request: Request, store: Database, caller: Who, course: RunCourse) -> Response:
    """The preview carries the file, so that nothing is stored until it is confirmed."""
    room = allow_upload(request, 2 * MOST_LIST_BYTES)
    posted, data = await form_with_file(request)
    chosen = {part: int(posted[part]) for part in PARTS if posted.get(part, "").isdecimal() and len(posted[part]) < 3}
    try:
        data = data or base64.b64decode(posted.get("kept", ""))
        listed = await room.run(read_class_list, data, chosen)
    except (InputError, TooLargeError, ValueError) as error:
        return await run_in_threadpool(_show, request, caller, course, 422, errors={"roster": str(error)})
    # What is saved is what was shown, so a change of columns is previewed first.
    is_confirmed = posted.get("save") == str(sorted(listed.columns.items()))
    change = (
        None
        if listed.problem
        else await run_in_threadpool(roster.replace_roster, store, course, listed, preview=not is_confirmed)
    )
    if change and change.saved:
        return go(request, f"/instructor/courses/{course.id}#roster")
    shown = {
        "listed": listed,
        "change": change,
        "kept": base64.b64encode(data).decode(),
        "seen": str(sorted(listed.columns.items())),
    }
    return page(request, "instructor/roster.html", 200 if change else 422, course=course, **shown)


@router.post("/{course_id}/link")
def renew_link(request: Request, store: Database, course: RunCourse, posted: Posted) -> Response:
    roster.renew_link(store, course, posted.get("student", ""))
    return go(request, f"/instructor/courses/{course.id}?{urlencode({'q': posted['student']})}#roster")


@router.post("/{course_id}/restore")
def restore(request: Request, store: Database, course: RunCourse, posted: Posted) -> Response:
    removal.restore(store, course, posted.get("id", ""))
    return go(request, f"/instructor/courses/{course.id}")


@router.get("/{course_id}/erase")
def confirm_erasure(request: Request, store: Database, caller: Who, course: RunCourse, learner: str = "") -> Response:
    where = "all your courses" if caller.teacher == course.owner and not course.is_in_lms else "this course"
    question = (
        f"Erase all that the lab holds about {results.learner_name(store, course.id, learner) or learner}, in {where}?"
    )
    outlook = "Their work, marks and place on class lists go at once. This cannot be undone."
    return page(
        request,
        "instructor/confirm.html",
        question=question,
        outlook=outlook,
        back=f"/instructor/courses/{course.id}",
        verb="Erase",
    )


@router.post("/{course_id}/erase")
def erase(request: Request, store: Database, caller: Who, course: RunCourse, learner: str = "") -> Response:
    removal.erase_learner(store, caller, learner, course.id)
    return go(request, f"/instructor/courses/{course.id}")
