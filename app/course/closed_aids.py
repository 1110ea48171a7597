"""An assignment can close the calculators and practice's solutions to its own students while it is open."""

import time
from collections.abc import Sequence

from sqlalchemy import BindParameter, bindparam, func, or_, select, union_all

from app.course.store import Store
from app.course.tables import assignments, attempts, holders, roster

_NAMES: BindParameter[list[str]] = bindparam("holders", expanding=True)
_DUE_AT = func.coalesce(attempts.c.own_due_at, assignments.c.due_at)
_IS_CLOSING = (
    assignments.c.close_aids,
    ~assignments.c.archived,
    assignments.c.deleted_at.is_(None),
    or_(
        _DUE_AT + 3600 * assignments.c.late_hours > bindparam("now"),
        _DUE_AT.is_(None) & attempts.c.finished.is_not(True),  # or they would be closed for ever
    ),
)
_IS_THEIRS = (attempts.c.assignment_id == assignments.c.id) & (attempts.c.learner_id == roster.c.learner_id)
_CLOSING = union_all(
    select(assignments.c.title)
    .select_from(holders.join(attempts).join(assignments))
    .where(holders.c.holder.in_(_NAMES), attempts.c.standing == "student", *_IS_CLOSING),
    select(assignments.c.title)
    .select_from(
        roster.join(assignments, assignments.c.course_id == roster.c.course_id).outerjoin(attempts, _IS_THEIRS)
    )
    .where(roster.c.holder.in_(_NAMES), *_IS_CLOSING),
)


def closing_assignment(store: Store, names: Sequence[str]) -> str | None:
    """The title of one that closes them to the student who has these names as a holder."""
    with store.reading() as connection:
        title: str | None = connection.scalar(_CLOSING, {"holders": list(names), "now": time.time()})
    return title
