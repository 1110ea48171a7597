"""Writing an attempt, only ever against the version that was read, with its grade queued in the same transaction."""

import time
from collections.abc import Callable
from typing import Any, TypeVar

from sqlalchemy import Connection, bindparam

from app.course._attempt import Attempt
from app.course.store import Store
from app.course.tables import attempts, outbox
from app.errors import TryLaterError

Result = TypeVar("Result")

_SAVE = attempts.update().where(
    attempts.c.id == bindparam("attempt_id"), attempts.c.version == bindparam("read_version")
)


def _stored(attempt: Attempt) -> dict[str, Any]:
    work = attempt.work
    return {
        "work": work.model_dump_json(),
        "score": attempt.score,
        "finished": attempt.finished,
        "progress": attempt.progress,
        "standing": attempt.standing,
        "own_due_at": attempt.due_at if work.lms_due_at or work.in_force("extension") else None,
    }


def applied(attempt: Attempt, action: Callable[[Attempt], Result]) -> tuple[dict[str, Any], Result]:
    """The columns to write after `action`, which are none if it changed nothing."""
    before, grade = _stored(attempt), (attempt.grade, attempt.finished)
    result = action(attempt)
    values = _stored(attempt)
    if values == before and not attempt.also_write:
        return {}, result
    if (attempt.grade, attempt.finished) != grade:
        due = {"revision": outbox.c.revision + 1, "refused": False}
        attempt.also_write.append(outbox.update().where(outbox.c.attempt_id == attempt.id).values(due))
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
