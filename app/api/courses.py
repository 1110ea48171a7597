"""Courses, their staff and their class lists."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import Field

from app.api.downloads import ARCHIVE, SPREADSHEET, download, download_zip
from app.api.replies import example
from app.course.attempts import Caller
from app.course.courses import Course, Role
from app.course.spreadsheets import Format
from app.errors import InputError
from app.physics.base import Caution, Output
from app.readings.class_lists import MOST_LIST_BYTES, read_class_list
from app.staff import access, courses, exports, members, removal, roster
from app.web.context import Database, public_url
from app.web.sessions import Teacher, Who
from app.web.staffing import RunCourse, SeenCourse
from app.web.uploads import allow_upload, form_with_file

router = APIRouter(prefix="/courses", tags=["Courses"])

_LIST: dict[str, Any] = {
    "text/plain": {"schema": {"type": "string"}, "example": "Student id,Name,Section\n0041,Student 1,A\n"},
    "application/octet-stream": {"schema": {"type": "string", "format": "binary"}},
}
_Column = Annotated[int | None, Query(ge=0, le=60, description="From 1, if the guess is wrong. 0 for none.")]


class CourseEntry(Output):
    id: str
    title: str
    archived: bool
    role: Role | None = Field(description="Yours.")
    warnings: list[Caution] = []


class Courses(Output):
    courses: list[CourseEntry]
    warnings: list[Caution] = []


class NewMember(members.Member):
    key: str = Field(description="Shown this once.")
    warnings: list[Caution] = []


class Staff(Output):
    staff: list[members.Member]
    warnings: list[Caution] = []


class Roster(Output):
    students: list[roster.StudentEntry]
    warnings: list[Caution] = []


class PersonalLink(Output):
    url: str
    warnings: list[Caution] = []


class Bin(Output):
    deleted: list[removal.Deleted]
    warnings: list[Caution] = []


def _entry(caller: Caller, course: Course) -> CourseEntry:
    return CourseEntry.model_validate(course._asdict() | {"role": caller.role_in(course.owner, course.id)})


@router.post("", status_code=201, openapi_extra=example({"title": "Heat transfer, spring"}))
def create_course(store: Database, teacher: Teacher, caller: Who, new: courses.NewCourse) -> CourseEntry:
    """Make a course."""
    return _entry(caller, courses.create_course(store, caller, new.title))


@router.get("")
def list_courses(store: Database, teacher: Teacher, caller: Who) -> Courses:
    """Yours, newest first."""
    return Courses(courses=[_entry(caller, one) for one in access.courses_of(store, caller)])


@router.get("/{course_id}")
def get_course(caller: Who, course: SeenCourse) -> CourseEntry:
    """A course, and your role in it."""
    return _entry(caller, course)


@router.patch("/{course_id}", openapi_extra=example({"archived": False}))
def change_course(store: Database, caller: Who, course: RunCourse, change: courses.CourseChange) -> CourseEntry:
    """Rename it, archive it, or bring it back."""
    return _entry(caller, courses.change_course(store, course, change))


@router.delete("/{course_id}", status_code=204)
def delete_course(store: Database, course: RunCourse) -> None:
    """Delete a course that has no assignments."""
    courses.delete_course(store, course)


@router.post("/{course_id}/copy", status_code=201, openapi_extra=example({"days_later": 364}))
def copy_course(store: Database, caller: Who, course: RunCourse, copy: courses.CourseCopy | None = None) -> CourseEntry:
    """Its assignments, without its students or staff."""
    return _entry(caller, courses.copy_course(store, caller, course, copy or courses.CourseCopy()))


@router.post(
    "/{course_id}/staff", status_code=201, openapi_extra=example({"label": "Assistant 1", "role": "assistant"})
)
def invite_staff(store: Database, course: RunCourse, invitation: members.Invitation) -> NewMember:
    """Make a key for this course. An assistant reads, marks and extends, and cannot delete or invite."""
    member, key = members.invite_member(store, course, invitation)
    return NewMember(**dict(member), key=key)


@router.get("/{course_id}/staff")
def list_staff(store: Database, course: SeenCourse) -> Staff:
    """Those invited, and those whom an LMS has launched as teachers."""
    return Staff(staff=members.members_of(store, course))


@router.delete("/{course_id}/staff/{member_id}", status_code=204)
def remove_staff(store: Database, course: RunCourse, member_id: str) -> None:
    """Their key stops working at once."""
    members.remove_member(store, course, member_id)


@router.put("/{course_id}/roster", openapi_extra={"requestBody": {"required": True, "content": _LIST}})
async def replace_roster(
    request: Request,
    store: Database,
    course: RunCourse,
    preview: bool = False,
    id_column: _Column = None,
    name_column: _Column = None,
    surname_column: _Column = None,
    section_column: _Column = None,
) -> roster.RosterChange:
    """The class list, as CSV or a spreadsheet. Those who stay on it keep their links. `preview` saves nothing."""
    room = allow_upload(request, MOST_LIST_BYTES + 4096)
    is_form = request.headers.get("content-type", "").startswith("multipart/form-data")
    data = (await form_with_file(request))[1] if is_form else await request.body()
    if not data:
        raise InputError("file", "The file is empty or missing.")
    given = {"id": id_column, "name": name_column, "surname": surname_column, "section": section_column}
    listed = await room.run(read_class_list, data, {part: place for part, place in given.items() if place is not None})
    return await run_in_threadpool(roster.replace_roster, store, course, listed, preview=preview)


@router.get("/{course_id}/roster")
def get_roster(store: Database, course: SeenCourse) -> Roster:
    """The class list, by name."""
    return Roster(students=[roster.entry_of(one) for one in roster.students_where(store, course_id=course.id)])


@router.get("/{course_id}/links.{kind}", response_class=Response, responses=SPREADSHEET)
def export_links(request: Request, store: Database, course: RunCourse, kind: Format) -> Response:
    """Each student's personal link, for a mail merge. Whoever has a link can work as that student."""
    return download(exports.personal_links(store, course, public_url(request)), "personal-links", kind)


@router.post("/{course_id}/links/{student_id:path}")
def renew_link(request: Request, store: Database, course: RunCourse, student_id: str) -> PersonalLink:
    """Give one student a new link. The old one stops working, with its sessions and their resume codes."""
    return PersonalLink(url=f"{public_url(request)}/student/{roster.renew_link(store, course, student_id).token}")


@router.get("/{course_id}/grades.{kind}", response_class=Response, responses=SPREADSHEET)
def export_course_grades(store: Database, course: SeenCourse, kind: Format) -> Response:
    """A row for each student, and a column for each assignment."""
    return download(exports.course_grades(store, course), "gradebook", kind)


@router.get("/{course_id}/export.zip", response_class=Response, responses=ARCHIVE)
def export_course(store: Database, course: SeenCourse) -> Response:
    """Everything: terms, readings, answers, conclusions, comments and logs."""
    return download_zip(exports.everything(store, course), "course")


@router.get("/{course_id}/deleted")
def list_deleted(store: Database, course: SeenCourse) -> Bin:
    """In an LMS's course, what can still be restored."""
    return Bin(deleted=removal.deleted_in(store, course))


@router.post("/{course_id}/deleted/{deleted_id}/restore", status_code=204)
def restore_deleted(store: Database, course: RunCourse, deleted_id: str) -> None:
    """Bring back an assignment, or a student's attempt."""
    removal.restore(store, course, deleted_id)
