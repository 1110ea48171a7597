"""Making, copying and archiving courses, and putting assignments in them."""

import secrets
import time
from datetime import timedelta
from typing import Annotated

from pydantic import Field

from app.course.assignments import Assignment, Line, Terms, assignments_where, create_assignment
from app.course.attempts import Caller
from app.course.courses import Course, default_course_id
from app.course.store import Store
from app.course.tables import assignments, courses
from app.errors import ConflictError
from app.physics.base import Input
from app.staff.access import course_for, courses_of, require_instructor, require_own_key

MOST_COURSES = 200

Title = Annotated[Line, Field(min_length=1, pattern=r"^[^\x00-\x1f\x7f]*[^\x00-\x20\x7f][^\x00-\x1f\x7f]*$")]


class NewCourse(Input):
    title: Title


class CourseChange(Input):
    title: Title | None = None
    archived: bool | None = Field(None, description="An archived course takes no answers. Nothing in it is deleted.")


class CourseCopy(Input):
    title: Title | None = None
    days_later: int | None = Field(None, ge=0, le=3660, description="Moves the due dates. Without it there are none.")


class AssignmentCopy(Input):
    title: Title | None = None
    course_id: Line | None = Field(None, description="Default: the same course.")


def create_course(store: Store, caller: Caller, title: str) -> Course:
    course = Course(secrets.token_hex(8), require_own_key(caller), title.strip(), False, time.time())
    if len(courses_of(store, caller)) >= MOST_COURSES:
        raise ConflictError(f"A key can have at most {MOST_COURSES} courses. Delete an empty one first.")
    with store.writing() as connection:
        connection.execute(courses.insert().values(course._asdict()))
    return course


def change_course(store: Store, course: Course, change: CourseChange) -> Course:
    changed = course._replace(**change.model_dump(exclude_none=True))
    with store.writing() as connection:
        connection.execute(courses.update().where(courses.c.id == course.id).values(changed._asdict()))
        within = assignments.update().where(assignments.c.course_id == course.id)
        connection.execute(within.values(archived=changed.archived))
    return changed


def delete_course(store: Store, course: Course) -> None:
    """With its class list and its staff's keys."""
    within = assignments.select().where(assignments.c.course_id == course.id).exists()
    with store.writing() as connection:
        if (
            course.is_in_lms
            or not connection.execute(courses.delete().where(courses.c.id == course.id, ~within)).rowcount
        ):
            raise ConflictError("Only an empty course outside an LMS can be deleted. Archive this one instead.")


def add_assignment(store: Store, caller: Caller, terms: Terms) -> Assignment:
    """In the course that the terms name, or else the caller's default one."""
    owner = caller.teacher or ""
    usual = default_course_id(owner) if owner.startswith("key:") else next(reversed(list(caller.roles)), None)
    course_id = terms.course_id or next((one.id for one in courses_of(store, caller) if one.id == usual), None)
    if course_id is None:
        return create_assignment(store, owner, terms)
    course = course_for(store, caller, course_id)
    require_instructor(caller.role_in(course.owner, course.id))
    if course.archived:
        raise ConflictError(f"“{course.title}” is archived. Choose another course, or bring it back first.")
    return create_assignment(store, course.owner, terms.model_copy(update={"course_id": course.id}))


def copy_assignment(store: Store, caller: Caller, assignment: Assignment, copy: AssignmentCopy) -> Assignment:
    return add_assignment(store, caller, assignment.terms.model_copy(update=copy.model_dump(exclude_none=True)))


def copy_course(store: Store, caller: Caller, course: Course, copy: CourseCopy) -> Course:
    """Its assignments, without its students or its staff."""
    made = create_course(store, caller, copy.title or f"{course.title[:110]} (copy)")
    for one in reversed(assignments_where(store, course_id=course.id)):
        due = one.due + timedelta(days=copy.days_later) if one.due and copy.days_later is not None else None
        add_assignment(store, caller, one.terms.model_copy(update={"course_id": made.id, "due_at": due}))
    return made
