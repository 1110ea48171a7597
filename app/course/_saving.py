"""Writing an attempt, only ever against the version that was read, with its grade queued in the same transaction."""

import time
from collections.abc import Callable
from typing import Any, TypeVar

from sqlalchemy import Connection, Executable, bindparam, func, select, tuple_

from app.course._attempt import Attempt
from app.course.store import Store
from app.course.tables import attempts, outbox
from app.errors import TryLaterError

Result = TypeVar("Result")

_SAVE = attempts.update().where(
    attempts.c.id == bindparam("attempt_id"), attempts.c.version == bindparam("read_version")
)
_DUE = {"revision": outbox.c.revision + 1, "refused": False}


def _stored(attempt: Attempt, work_json: str | None = None) -> dict[str, Any]:
    work = attempt.work
    return {
        "work": work_json or work.model_dump_json(),
        "score": attempt.score,
        "finished": attempt.finished,
        "progress": attempt.progress,
        "standing": attempt.standing,
        "own_due_at": attempt.due_at if work.lms_due_at or work.in_force("extension") else None,
    }


def best_go_carried(attempt_id: str) -> list[Executable]:
    """Bring the best of this student's earlier goes into their current one, and queue the grade if that moves it."""
    named, go = attempts.alias(), attempts.alias()
    learner = func.coalesce(named.c.learner_id, named.c.earlier_of)
    student = (attempts.c.assignment_id, attempts.c.learner_id)
    theirs = tuple_(*student).in_(select(named.c.assignment_id, learner).where(named.c.id == attempt_id))
    best = (
        select(func.coalesce(func.max(go.c.score), 0.0))
        .where(tuple_(go.c.assignment_id, go.c.earlier_of) == tuple_(*student), go.c.standing == "earlier")
        .scalar_subquery()
    )
    is_stale = theirs & (attempts.c.earlier_score != best)
    counts = (best > attempts.c.score) | (attempts.c.earlier_score > attempts.c.score)
    return [
        outbox.update().where(outbox.c.attempt_id.in_(select(attempts.c.id).where(is_stale, counts))).values(_DUE),
        attempts.update().where(is_stale).values(earlier_score=best, version=attempts.c.version + 1),
    ]


def applied(attempt: Attempt, action: Callable[[Attempt], Result]) -> tuple[dict[str, Any], Result]:
    """The columns to write after `action`, which are none if it changed nothing."""
    before, grade = _stored(attempt, attempt._work_as_read), (attempt.grade, attempt.finished)
    result = action(attempt)
    values = _stored(attempt)
    if values == before and not attempt.also_write:
        return {}, result
    if (attempt.grade, attempt.finished) != grade:
        attempt.also_write.append(outbox.update().where(outbox.c.attempt_id == attempt.id).values(_DUE))
    if before["standing"] == "earlier" and values["score"] != before["score"]:
        attempt.also_write += best_go_carried(attempt.id)
    if values["standing"] == before["standing"]:  # a launch changes it without a new version
        del values["standing"]
    tried = attempt.work.sheet.tries.values() if attempt.work.sheet else ()
    slips = sorted({one.slip for tries in tried for one in tries if one.slip})
    return values | {"changes": attempt.work.setup.number, "slips": " ".join(slips)}, result


def write(connection: Connection, attempt: Attempt, values: dict[str, Any]) -> bool:
    """False if another request got in first."""
    versions = {"attempt_id": attempt.id, "read_version": attempt.version, "version": attempt.version + 1}
    if not connection.execute(_SAVE, values | versions).rowcount:
        return False
    for statement in attempt.also_write:
        connection.execute(*statement if isinstance(statement, tuple) else (statement,))
    return True


def update_attempt(
    store: Store, load: Callable[[], Attempt], action: Callable[[Attempt], Result], *, is_activity: bool = False
) -> tuple[Attempt, Result]:
    """If another request got in first, apply `action` again to what that left."""
    for _ in range(50):
        attempt = load()
        values, result = applied(attempt, action)
        if not values:
            return attempt, result
        with store.writing() as connection:
            if write(connection, attempt, values | ({"updated_at": time.time()} if is_activity else {})):
                return attempt, result
    raise TryLaterError("This attempt is being changed from too many places at once.", 1)
