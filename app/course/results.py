"""What an instructor sees of a class, and the removal of a student's data."""

import time
from collections import Counter
from datetime import UTC, datetime
from typing import Any

from pydantic import Field
from sqlalchemy import Row, Select, func, or_, select

from app.course.assignments import Assignment
from app.course.attempts import GRADE
from app.course.gradebook import State, explained, is_sendable, state_of
from app.course.spreadsheets import Cell
from app.course.store import Store
from app.course.tables import assignments, attempts, courses, outbox, roster
from app.errors import NotFoundError
from app.experiments.worksheet import SLIPS
from app.physics.base import Caution, Output

MOST_PER_PAGE = 500

_COUNTS = attempts.c.standing == "student"


class StudentResult(Output):
    attempt_id: str
    learner_id: str
    learner_name: str
    score: float = Field(description="In per cent. The best of their goes.")
    finished: bool
    updated_at: datetime
    passback: State | None = Field(
        description="To an LMS's gradebook, if there is a grade for one. A held one would lower the grade that is "
        "there, and a deferred one waits for the student to finish."
    )
    passback_problem: str | None


class Results(Output):
    results: list[StudentResult]
    next_cursor: str | None = Field(description="Pass it as cursor for the next page. Null on the last.")
    warnings: list[Caution] = []


class SlipCount(Output):
    code: str
    message: str
    students: int


class Summary(Output):
    students: int
    finished: int
    mean_score: float | None
    slips: list[SlipCount] = Field(description="The most common first.")


def _result(row: Row[Any]) -> StudentResult:
    return StudentResult(
        attempt_id=row.id,
        learner_id=row.learner_id,
        learner_name=row.learner_name,
        score=row.grade,
        finished=row.finished,
        updated_at=datetime.fromtimestamp(int(row.updated_at), UTC),
        passback=state_of(row),
        passback_problem=None if row.dismissed else explained(row.problem),
    )


def class_query(assignment: Assignment) -> Select[Any]:
    """Each attempt's result, with the state of its grade in an LMS."""
    return (
        select(
            *attempts.c["id", "learner_id", "learner_name", "finished", "updated_at"],
            *outbox.c["revision", "sent_revision", "refused", "held", "problem", "dismissed"],
            GRADE.label("grade"),
            is_sendable(time.time()).label("is_sendable"),
        )
        .select_from(attempts.join(assignments).outerjoin(outbox))
        .where(attempts.c.assignment_id == assignment.id)
    )


def class_results(store: Store, assignment: Assignment, cursor: str = "", limit: int | None = None) -> Results:
    """In an order that does not change, so that paging neither skips nor repeats a student."""
    query = (
        class_query(assignment)
        .where(_COUNTS, attempts.c.id > cursor)
        .order_by(attempts.c.id)
        .limit(limit and limit + 1)
    )
    with store.reading() as connection:
        found = [_result(row) for row in connection.execute(query)]
    return Results(results=found[:limit], next_cursor=found[-2].attempt_id if limit and len(found) > limit else None)


def by_name(store: Store, assignment: Assignment) -> list[StudentResult]:
    return sorted(
        class_results(store, assignment).results, key=lambda one: (one.learner_name.casefold(), one.learner_id)
    )


def class_summary(store: Store, assignment: Assignment) -> Summary:
    query = select(GRADE.label("score"), *attempts.c["finished", "slips"]).where(
        attempts.c.assignment_id == assignment.id, _COUNTS
    )
    with store.reading() as connection:
        rows = connection.execute(query).all()
    slips = Counter(code for row in rows for code in row.slips.split())
    return Summary(
        students=len(rows),
        finished=sum(row.finished for row in rows),
        mean_score=round(sum(row.score for row in rows) / len(rows), 1) if rows else None,
        slips=[
            SlipCount(code=code, message=SLIPS.get(code, code), students=count) for code, count in slips.most_common()
        ],
    )


def class_sizes(store: Store, owner: str) -> dict[str, int]:
    query = (
        select(assignments.c.id, func.count())
        .join(attempts)
        .where(assignments.c.owner == owner, _COUNTS)
        .group_by(assignments.c.id)
    )
    with store.reading() as connection:
        return {assignment_id: count for assignment_id, count in connection.execute(query)}  # noqa: C416


def grade_rows(store: Store, assignment: Assignment) -> list[list[Cell]]:
    rows: list[list[Cell]] = [["Name", "Learner id", "Score (%)", "Finished", "Last active (UTC)"]]
    for one in by_name(store, assignment):
        rows.append(
            [
                one.learner_name,
                one.learner_id,
                one.score,
                "yes" if one.finished else "no",
                f"{one.updated_at:%Y-%m-%d %H:%M}",
            ]
        )
    return rows


def resend_grades(store: Store, assignment: Assignment) -> None:
    """Queue again every grade that the LMS refused."""
    in_class = outbox.c.attempt_id.in_(select(attempts.c.id).where(attempts.c.assignment_id == assignment.id))
    with store.writing() as connection:
        connection.execute(
            outbox.update().where(in_class, outbox.c.refused).values(refused=False, problem=None, dismissed=False)
        )


def learner_name(store: Store, course_id: str, learner_id: str) -> str:
    listed = select(roster.c.name).where(
        roster.c.course_id == course_id, func.coalesce(roster.c.learner_id, roster.c.student_id) == learner_id
    )
    working = (
        select(attempts.c.learner_name)
        .join(assignments)
        .where(assignments.c.course_id == course_id, attempts.c.learner_id == learner_id)
    )
    with store.reading() as connection:
        return str(connection.scalar(listed) or connection.scalar(working) or "")


def earlier_goes(store: Store, assignment_id: str, learner_id: str) -> list[Row[Any]]:
    """The id, score and standing of each, oldest first."""
    query = select(*attempts.c["id", "score", "standing"]).filter_by(assignment_id=assignment_id, earlier_of=learner_id)
    with store.reading() as connection:
        return list(connection.execute(query.where(attempts.c.standing != "removed").order_by(attempts.c.created_at)))


def delete_learner(store: Store, owner: str, learner_id: str, course_id: str | None = None) -> None:
    """All that this owner holds about them, or one course does: attempts, history, unsent grades and class lists."""
    scope = select(courses.c.id).where(courses.c.owner == owner, *([courses.c.id == course_id] if course_id else []))
    owned = attempts.c.assignment_id.in_(select(assignments.c.id).where(assignments.c.course_id.in_(scope)))
    theirs = or_(attempts.c.learner_id == learner_id, attempts.c.earlier_of == learner_id)
    listed = func.coalesce(roster.c.learner_id, roster.c.student_id) == learner_id
    with store.writing() as connection:
        removed = connection.execute(attempts.delete().where(owned, theirs)).rowcount
        if not removed + connection.execute(roster.delete().where(roster.c.course_id.in_(scope), listed)).rowcount:
            raise NotFoundError("You have no such student.")
