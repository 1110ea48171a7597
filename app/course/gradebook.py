"""The state of each grade that an LMS should be showing, in words, and what a teacher can do about it."""

import re
from enum import IntEnum
from typing import Any, Literal

from sqlalchemy import ColumnElement, Row, func, or_, select

from app.course.assignments import Assignment
from app.course.store import Store
from app.course.tables import assignments, attempts, outbox

State = Literal["sent", "waiting", "refused", "held", "deferred"]
UNKNOWN_SCORE = 101.0  # as an other_score: there may be a grade, and nothing says what it is


class Insist(IntEnum):
    NO = 0
    RESEND = 1  # even if the gradebook seems to have it
    REPLACE = 2  # even if that lowers the gradebook's grade


def is_sendable(now: Any) -> ColumnElement[bool]:
    """Whether the assignment's terms let this grade go yet. A grade that has gone once is kept in step."""
    return (attempts.c.standing == "student") & or_(
        assignments.c.send_grades == "as_earned",
        attempts.c.finished,
        func.coalesce(attempts.c.own_due_at, assignments.c.due_at, 1e18) <= now,
        outbox.c.sent_revision > 0,
        outbox.c.prompted,
    )


def state_of(row: Row[Any]) -> State | None:
    """Of a row with the outbox's columns and `is_sendable`."""
    if not row.revision:
        return None
    if row.refused:
        return "held" if row.held else "refused"
    return "sent" if row.revision <= row.sent_revision else "waiting" if row.is_sendable else "deferred"


_NOT_A_STUDENT = (
    "The LMS does not count this person as a student of the course. They may be a teacher who switched role, or no "
    "longer enrolled. Enrol them and resend, or dismiss this."
)
_MEANINGS = [
    (r"400(: \[\]|\.)$|not a student|not found in course|incorrect score", _NOT_A_STUDENT),
    (r"unpublished", "The assignment is not published in the LMS. Publish it, then resend."),
    (r"concluded", "The course has ended in the LMS, so its gradebook is closed. Reopen it, then resend."),
    (r"404|410", "The grade column is no longer there. If the activity still exists, open it once, then resend."),
    (r"429|rate limit", "The LMS has asked the lab to slow down. The grade will go by itself."),
    (
        r"40[13]|invalid_",
        "The LMS does not let the lab send grades. Ask its administrator to check the tool's services.",
    ),
    (r"5\d\d|40[89]", "The LMS is not taking grades just now. The lab keeps trying by itself."),
]


def explained(problem: str | None) -> str | None:
    """What an LMS answered, as something that a teacher can act on."""
    found = re.fullmatch(r"The LMS answered ((\d+).*)", problem or "", re.DOTALL)
    if not found:
        return problem
    answer = found[1] if re.search("[a-zA-Z]", found[1]) else found[2]
    matching = (
        words for pattern, words in _MEANINGS if re.search(rf"(?:^|\b(?=[a-z]))(?:{pattern})", found[1].lower())
    )
    meaning = next(matching, "The LMS refused this grade. Check the activity's grade settings there, then resend.")
    return f"{meaning} (The LMS answered {answer.rstrip('.')}.)"


def _of_class(assignment: Assignment, attempt_id: str | None) -> ColumnElement[bool]:
    only = [attempts.c.id == attempt_id] if attempt_id else []
    return outbox.c.attempt_id.in_(select(attempts.c.id).where(attempts.c.assignment_id == assignment.id, *only))


def _update(store: Store, *where: ColumnElement[bool], **values: Any) -> None:
    with store.writing() as connection:
        connection.execute(outbox.update().where(*where).values(**values))


_AFRESH = {"revision": outbox.c.revision + 1, "refused": False, "problem": None, "dismissed": False, "failures": 0}


def resend_all(store: Store, assignment: Assignment, *, unfinished: bool = False) -> None:
    """Every grade that has been earned. With `unfinished`, also those that wait for the student to finish."""
    prompted = {"prompted": True} if unfinished else {}
    _update(store, _of_class(assignment, None), outbox.c.revision > 0, **_AFRESH, **prompted, insist=Insist.RESEND)


def replace_held(store: Store, assignment: Assignment, attempt_id: str | None = None) -> None:
    """The teacher's decision that the lab's lower grade is the right one."""
    _update(store, _of_class(assignment, attempt_id), outbox.c.refused, outbox.c.held, **_AFRESH, insist=Insist.REPLACE)


def dismiss_problems(store: Store, assignment: Assignment, attempt_id: str | None = None) -> None:
    _update(store, _of_class(assignment, attempt_id), outbox.c.problem.is_not(None), dismissed=True)
