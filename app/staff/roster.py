"""A course's class list, and each student's personal link."""

import secrets
from collections import Counter
from typing import Any, NamedTuple

from pydantic import Field
from sqlalchemy import ColumnElement, Connection, Select, func, select

from app.course.assignments import Assignment, assignments_where
from app.course.attempts import Standing, _resume_code, learner_holder, start_attempt
from app.course.courses import Course
from app.course.store import Store
from app.course.tables import assignments, attempts, holders, roster
from app.errors import ConflictError, InputError, NotFoundError
from app.physics.base import Caution, Output
from app.readings.class_lists import ClassList

_IS_THEIRS = roster.c.learner_id == func.coalesce(attempts.c.learner_id, attempts.c.earlier_of)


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


def _with_new_link(student: Student) -> Student:
    """Its sessions hold their work under a name that no earlier link's had."""
    token = secrets.token_urlsafe(18)
    return student._replace(token=token, holder=learner_holder(student.course_id, token))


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
            known = _with_new_link(Student(course.id, one.id, one.id, "", "", None, None))
        section = one.section if "section" in listed.columns or not course.is_in_lms else known.section
        new.append(known._replace(student_id=one.id, name=one.name, section=section))
    matched = {one.learner_id for one in new}
    return new + [one for one in launched if one.learner_id not in matched]


def _work_of(course: Course, *where: ColumnElement[bool]) -> Select[Any]:
    """The id of each go of each listed student, with their name as a holder."""
    joined = attempts.join(assignments).join(roster, (roster.c.course_id == assignments.c.course_id) & _IS_THEIRS)
    return select(attempts.c.id, roster.c.holder).select_from(joined).where(roster.c.course_id == course.id, *where)


def _hand_over(store: Store, connection: Connection, work: Select[Any]) -> None:
    connection.execute(store.insert(holders).from_select(["attempt_id", "holder"], work).on_conflict_do_nothing())


def _rename(connection: Connection, course: Course) -> None:
    within = attempts.c.assignment_id.in_(select(assignments.c.id).where(assignments.c.course_id == course.id))
    name = select(roster.c.name).where(roster.c.course_id == course.id, _IS_THEIRS).scalar_subquery()
    connection.execute(attempts.update().where(within, attempts.c.learner_name != name).values(learner_name=name))


def replace_roster(store: Store, course: Course, listed: ClassList, *, preview: bool = False) -> RosterChange:
    """A student who is still on the list keeps their link."""
    if listed.problem:
        raise InputError("file", listed.problem)
    old = students_where(store, course_id=course.id)
    new = _merged(course, old, listed)
    before, after = ({one.learner_id or one.student_id: one for one in side} for side in (old, new))
    if not preview:
        with store.writing() as connection:
            connection.execute(roster.delete().where(roster.c.course_id == course.id))
            connection.execute(store.insert(roster).on_conflict_do_nothing(), [one._asdict() for one in new])
            if not course.is_in_lms:  # where a launch gives the name, and lets the student in
                _rename(connection, course)
                _hand_over(store, connection, _work_of(course))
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
    """After a leak: the old link stops working, and so does every session and resume code that came of it."""
    student = find_student(store, course.id, student_id)
    if student.token is None:
        raise ConflictError("This student comes in through the LMS, and has no link.")
    renewed = _with_new_link(student)
    own = roster.c.course_id == course.id, roster.c.student_id == student_id
    with store.writing() as connection:
        connection.execute(roster.update().where(*own).values(token=renewed.token, holder=renewed.holder))
        for attempt_id in connection.scalars(work := _work_of(course, *own)).all():
            connection.execute(holders.delete().where(holders.c.attempt_id == attempt_id))
            connection.execute(attempts.update().where(attempts.c.id == attempt_id).values(resume_code=_resume_code()))
        _hand_over(store, connection, work)
    return renewed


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
