"""Removes what has expired."""

import time

from sqlalchemy import select

from app.course.courses import RECOVERY_DAYS
from app.course.store import Store
from app.course.tables import assignments, attempts, counters

_BATCH = 200  # so that no student waits long behind the deletion


def remove_expired(store: Store, practice_days: float) -> None:
    now = time.time()
    long_ago = now - RECOVERY_DAYS * 86_400
    stale = select(attempts.c.id).where(
        (attempts.c.assignment_id.is_(None) & (attempts.c.updated_at < now - practice_days * 86_400))
        | (attempts.c.removed_at < long_ago)
        | attempts.c.assignment_id.in_(select(assignments.c.id).where(assignments.c.deleted_at < long_ago))
    )
    with store.writing() as connection:
        connection.execute(counters.delete().where(counters.c.expires_at < now - 600))  # replicas' clocks differ
    removed = _BATCH
    while removed == _BATCH:
        with store.writing() as connection:
            removed = connection.execute(attempts.delete().where(attempts.c.id.in_(stale.limit(_BATCH)))).rowcount
    with store.writing() as connection:
        connection.execute(assignments.delete().where(assignments.c.deleted_at < long_ago))
