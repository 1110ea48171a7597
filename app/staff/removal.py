"""Deleting and restoring. An LMS cannot say who is only an assistant, so what is deleted there can be brought back."""

import time
from datetime import datetime
from typing import Any, Literal

from sqlalchemy import Connection, Row, or_, select

from app.course._saving import best_go_carried
from app.course.assignments import Assignment, delete_assignment, moment_of
from app.course.attempts import GRADE, Attempt, Caller
from app.course.courses import RECOVERY_DAYS, Course, is_lms
from app.course.results import delete_learner
from app.course.store import Store
from app.course.tables import assignments, attempts, outbox
from app.errors import ConflictError, NotFoundError
from app.physics.base import Output
from app.staff.access import course_for, require_instructor


class Deleted(Output):
    id: str
    kind: Literal["assignment", "attempt"]
    title: str
    recoverable_until: datetime | None


def remove_assignment(store: Store, assignment: Assignment) -> None:
    """If its activity is opened again, that starts an empty one. Restoring joins the two."""
    if not is_lms(assignment.owner):
        delete_assignment(store, assignment)
        return
    link = assignment.link and f"deleted {assignment.id} {assignment.link}"
    with store.writing() as connection:
        connection.execute(
            assignments.update().where(assignments.c.id == assignment.id).values(deleted_at=time.time(), link=link)
        )


def _goes(assignment_id: str, learner_id: str | None) -> Any:
    return (attempts.c.assignment_id == assignment_id) & or_(
        attempts.c.learner_id == learner_id, attempts.c.earlier_of == learner_id
    )


def remove_attempt(store: Store, attempt: Attempt) -> None:
    """A student's work at this assignment, earlier goes included, and at no other."""
    require_instructor(attempt.role)
    assert attempt.assignment
    if attempt.standing == "earlier":
        raise ConflictError("An earlier go can decide the grade, so it is deleted only with the student’s current one.")
    theirs = _goes(attempt.assignment.id, attempt.learner_id) if attempt.learner_id else attempts.c.id == attempt.id
    hidden = attempts.update().values(standing="removed", removed_at=time.time(), version=attempts.c.version + 1)
    if attempt.learner_id:
        hidden = hidden.values(learner_id=None, earlier_of=attempt.learner_id)
    with store.writing() as connection:
        connection.execute((hidden if is_lms(attempt.assignment.owner) else attempts.delete()).where(theirs))


def erase_learner(store: Store, caller: Caller, learner_id: str, course_id: str | None = None) -> None:
    """At once and for good: from all of a key's own courses, or from the one course of anyone else."""
    owner = caller.teacher or ""
    if owner.startswith("key:"):
        return delete_learner(store, owner, learner_id)
    course = course_for(store, caller, course_id or next(reversed(list(caller.roles)), ""))
    require_instructor(caller.role_in(course.owner, course.id))
    return delete_learner(store, course.owner, learner_id, course.id)


def deleted_in(store: Store, course: Course) -> list[Deleted]:
    since, within = time.time() - RECOVERY_DAYS * 86_400, assignments.c.course_id == course.id
    people = select(*attempts.c["id", "learner_name", "earlier_of", "removed_at", "assignment_id"], assignments.c.title)
    people = people.join(assignments).where(within, attempts.c.removed_at > since, assignments.c.deleted_at.is_(None))
    with store.reading() as connection:
        whole = connection.execute(select(assignments).where(within, assignments.c.deleted_at > since)).all()
        single = {(row.assignment_id, row.earlier_of): row for row in connection.execute(people)}.values()
    found: list[tuple[str, Any, str, float]] = [(row.id, "assignment", row.title, row.deleted_at) for row in whole]
    found += [
        (row.id, "attempt", f"{row.learner_name or row.earlier_of}, in {row.title}", row.removed_at) for row in single
    ]
    return [
        Deleted(id=key, kind=kind, title=title, recoverable_until=moment_of(int(at + RECOVERY_DAYS * 86_400)))
        for key, kind, title, at in found
    ]


def restore(store: Store, course: Course, deleted_id: str) -> None:
    found = next((one for one in deleted_in(store, course) if one.id == deleted_id), None)
    if found is None:
        raise NotFoundError(f"Nothing by this id was deleted from the course in the last {RECOVERY_DAYS} days.")
    table = assignments if found.kind == "assignment" else attempts
    with store.writing() as connection:
        row = connection.execute(select(table).where(table.c.id == deleted_id)).one()
        if table is attempts:
            back = attempts.update().where(_goes(row.assignment_id, row.earlier_of), attempts.c.standing == "removed")
            connection.execute(back.values(standing="earlier", removed_at=None))
            _choose_current(connection, row.assignment_id, row.earlier_of)
        else:
            settle_link(connection, row, course, row.link and row.link.removeprefix(f"deleted {row.id} "))


def settle_link(connection: Connection, row: Row[Any], course: Course, link: str | None) -> None:
    """Make this the course's assignment for an activity. One that has taken its place hands over its students."""
    same = select(assignments.c.id).where(assignments.c.owner == course.owner, assignments.c.link == link)
    if link and (rival := connection.scalar(same)):
        moved = attempts.update().where(attempts.c.assignment_id == rival)
        learners = select(attempts.c.learner_id).where(attempts.c.assignment_id == row.id)
        twice = connection.scalars(
            moved.where(attempts.c.learner_id.in_(learners))
            .values(earlier_of=attempts.c.learner_id, learner_id=None, standing="earlier")
            .returning(attempts.c.earlier_of)
        ).all()
        connection.execute(moved.values(assignment_id=row.id, version=attempts.c.version + 1))
        for learner_id in twice:
            _choose_current(connection, row.id, learner_id)
        connection.execute(assignments.delete().where(assignments.c.id == rival))
    placed = {"owner": course.owner, "course_id": course.id, "link": link, "archived": course.archived}
    deleted_at = row.deleted_at if link == row.link and link else None
    connection.execute(assignments.update().where(assignments.c.id == row.id).values(**placed, deleted_at=deleted_at))


def _choose_current(connection: Connection, assignment_id: str, learner_id: str) -> None:
    """Of one learner's several attempts, the best is their current one. The rest are kept as earlier goes."""
    theirs = _goes(assignment_id, learner_id) & attempts.c.standing.in_(["student", "earlier", "expected", "preview"])
    query = select(attempts.c.id, attempts.c.standing, GRADE.label("grade")).where(theirs)
    rows = connection.execute(query.order_by(attempts.c.score.desc(), attempts.c.updated_at.desc())).all()
    best, ids, grade = rows[0].id, [row.id for row in rows], max(row.grade for row in rows)
    retired = {"learner_id": None, "earlier_of": learner_id, "version": attempts.c.version + 1}
    connection.execute(attempts.update().where(_goes(assignment_id, learner_id)).values(retired))
    connection.execute(attempts.update().where(attempts.c.id.in_(ids)).values(standing="earlier"))
    standing = "preview" if any(row.standing == "preview" for row in rows) else "student"
    current = attempts.update().where(attempts.c.id == best)
    connection.execute(current.values(learner_id=learner_id, earlier_of=None, standing=standing))
    # The place in the gradebook that was written to last is the one that is live.
    cells = select(outbox.c.attempt_id).where(outbox.c.attempt_id.in_(ids)).order_by(outbox.c.stamp.desc())
    if live := connection.scalar(cells):
        connection.execute(outbox.delete().where(outbox.c.attempt_id.in_(ids), outbox.c.attempt_id != live))
        due = {"attempt_id": best, "revision": outbox.c.revision + int(grade > 0), "refused": False}
        connection.execute(outbox.update().where(outbox.c.attempt_id == live).values(due))
    for statement in best_go_carried(best):
        connection.execute(statement)
