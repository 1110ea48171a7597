"""A course's class list, and each student's personal link."""

import secrets
from collections import Counter
from typing import Any, NamedTuple

from pydantic import Field
from sqlalchemy import select

from app.course.assignments import Assignment, assignments_where
from app.course.attempts import Standing, learner_holder, start_attempt
from app.course.courses import Course
from app.course.store import Store
from app.course.tables import roster
from app.errors import ConflictError, InputError, NotFoundError
from app.physics.base import Caution, Output
from app.readings.class_lists import ClassList


class Student(NamedTuple):
    course_id: str
    student_id: str
    learner_id: str | None
    name: str
    section: str
    token: str | None
    holder: str | None


class StudentEntry(Output):
    id: str
    name: str
    section: str


class RosterChange(Output):
    saved: bool
    columns: dict[str, str] = Field(description="The heading that was taken for each part.")
    students: list[StudentEntry]
    added: int
    changed: int
    removed: list[StudentEntry] = Field(description="Their work is kept, and their links stop working.")
    warnings: list[Caution]


def students_where(store: Store, **wanted: str) -> list[Student]:
    with store.reading() as connection:
        found = [Student(*row) for row in connection.execute(select(roster).filter_by(**wanted)).all()]
    return sorted(found, key=lambda one: (one.name.casefold(), one.student_id))


def entry_of(student: Student) -> StudentEntry:
    return StudentEntry(id=student.student_id, name=student.name, section=student.section)


def plain_name(name: str) -> str:
    """The same for “Surname, Given” and “given surname”."""
    return " ".join(sorted(name.casefold().replace(",", " ").split()))


def _merged(course: Course, old: list[Student], listed: ClassList) -> list[Student]:
    """The new list. In an LMS those who have launched stay on it, and are recognised by their id or their name."""
    by_id, ids = {one.student_id: one for one in old}, {one.id for one in listed.students}
    launched = [one for one in old if course.is_in_lms and one.learner_id and one.student_id not in ids]
    counts = Counter(map(plain_name, [one.name for one in launched] + [one.name for one in listed.students]))
    by_name = {plain_name(one.name): one for one in launched if counts[plain_name(one.name)] == 2}
    new = []
    for one in listed.students:
        known = by_id.get(one.id) or by_name.get(plain_name(one.name))
        if known is None and course.is_in_lms:
            known = Student(course.id, one.id, None, "", "", None, None)
        elif known is None:
            known = Student(
                course.id, one.id, one.id, "", "", secrets.token_urlsafe(18), learner_holder(course.id, one.id)
            )
        section = one.section if "section" in listed.columns or not course.is_in_lms else known.section
        new.append(known._replace(student_id=one.id, name=one.name, section=section))
    matched = {one.learner_id for one in new}
    return new + [one for one in launched if one.learner_id not in matched]


def replace_roster(store: Store, course: Course, listed: ClassList, *, preview: bool = False) -> RosterChange:
    """A student who is still on the list keeps their link."""
    if listed.problem:
        raise InputError("file", listed.problem)
    old = students_where(store, course_id=course.id)
    new = _merged(course, old, listed)
    if not preview:
        with store.writing() as connection:
            connection.execute(roster.delete().where(roster.c.course_id == course.id))
            connection.execute(store.insert(roster).on_conflict_do_nothing(), [one._asdict() for one in new])
    before, after = ({one.learner_id or one.student_id: one for one in side} for side in (old, new))
    return RosterChange(
        saved=not preview,
        columns={part: listed.headings[place - 1] for part, place in listed.columns.items()},
        students=[entry_of(one) for one in new],
        added=len(after.keys() - before.keys()),
        changed=sum(before.get(key, one) != one for key, one in after.items()),
        removed=[entry_of(one) for key, one in before.items() if key not in after],
        warnings=listed.warnings,
    )


def find_student(store: Store, course_id: str, student_id: str) -> Student:
    for student in students_where(store, course_id=course_id, student_id=student_id):
        return student
    raise NotFoundError("The class list has no such student.")


def update_student(store: Store, student: Student, **values: Any) -> None:
    own = roster.update().where(roster.c.course_id == student.course_id, roster.c.student_id == student.student_id)
    with store.writing() as connection:
        connection.execute(own.values(values))


def renew_link(store: Store, course: Course, student_id: str) -> Student:
    """After a leak: the old link stops working."""
    student = find_student(store, course.id, student_id)
    if student.token is None:
        raise ConflictError("This student comes in through the LMS, and has no link.")
    update_student(store, student, token=(token := secrets.token_urlsafe(18)))
    return student._replace(token=token)


def student_with_link(store: Store, token: str) -> Student:
    for student in students_where(store, token=token):
        return student
    raise NotFoundError("This link is not, or is no longer, a student’s. Ask your instructor for yours again.")


def attempt_of(store: Store, assignment: Assignment, student: Student, standing: Standing = "student") -> str:
    """New or resumed."""
    if student.learner_id is None or student.holder is None:
        raise ConflictError("This student has not come in from the LMS yet. Extend their date there instead.")
    return start_attempt(
        store, assignment.subject, [student.holder], assignment, student.learner_id, student.name, standing
    )


def start_as_listed(store: Store, holder: str | None, assignment_id: str) -> str | None:
    """For a student who came by their personal link. None if the assignment is not in their course."""
    for student in students_where(store, holder=holder or ""):
        for assignment in assignments_where(store, id=assignment_id, course_id=student.course_id):
            if student.token:
                return attempt_of(store, assignment, student)
    return None
