"""What a staff route is about, once it is known that the caller may see it, or may change it."""

from typing import Annotated

from fastapi import Depends

from app.course.assignments import Assignment
from app.course.attempts import Attempt
from app.course.courses import Course
from app.staff.access import assignment_for, attempt_for, course_for, require_instructor
from app.web.context import Database
from app.web.sessions import Owned, Who


def _course(store: Database, caller: Who, course_id: str) -> Course:
    return course_for(store, caller, course_id)


def _assignment(store: Database, caller: Who, assignment_id: str) -> Assignment:
    return assignment_for(store, caller, assignment_id)


def _attempt(store: Database, caller: Who, attempt_id: str) -> Attempt:
    return attempt_for(store, caller, attempt_id)


SeenCourse = Annotated[Course, Depends(_course)]
SeenAssignment = Annotated[Assignment, Depends(_assignment)]
SeenAttempt = Annotated[Attempt, Depends(_attempt)]


def _run_course(caller: Who, course: SeenCourse) -> Course:
    require_instructor(caller.role_in(course.owner, course.id))
    return course


def _run_assignment(caller: Who, assignment: SeenAssignment) -> Assignment:
    require_instructor(caller.role_in(assignment.owner, assignment.course_id))
    return assignment


def _run_owned(caller: Who, assignment: Owned) -> Assignment:
    return _run_assignment(caller, assignment)


RunCourse = Annotated[Course, Depends(_run_course)]
RunAssignment = Annotated[Assignment, Depends(_run_assignment)]
RunOwned = Annotated[Assignment, Depends(_run_owned)]  # the same, but a stranger with no key gets 401
