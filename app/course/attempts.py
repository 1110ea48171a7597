"""Attempts: starting them, finding them for those who may see them, and changing them without losing a write."""

import secrets
import time
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import Row, bindparam, case, exists, literal, select

from app.course._attempt import Attempt as Attempt
from app.course._attempt import Caller as Caller
from app.course._attempt import Standing as Standing
from app.course._saving import update_attempt
from app.course.assignments import Assignment
from app.course.closed_aids import closing_assignment
from app.course.counters import digest
from app.course.store import Store
from app.course.tables import assignments, attempts, holders, legs
from app.course.work import Setup, Work
from app.errors import ForbiddenError, NotFoundError
from app.experiments.assigning import assigned_rig
from app.experiments.base import Assigned, Experiment
from app.experiments.catalogue import EXPERIMENTS
from app.experiments.chance import Chance

GRADE = case((attempts.c.score > attempts.c.earlier_score, attempts.c.score), else_=attempts.c.earlier_score)
"""The score that counts: the best of a student's goes."""

Result = TypeVar("Result")

_CODE_LETTERS = "ABCDEFGHJKMNPQRSTVWXYZ23456789"  # none that is mistaken for another
_CODE_LENGTH = 16


def learner_holder(owner: str, learner_id: str) -> str:
    return f"learner:{digest(owner, learner_id)[:32]}"


def _resume_code() -> str:
    return "".join(secrets.choice(_CODE_LETTERS) for _ in range(_CODE_LENGTH))


def fresh_work(experiment: Experiment, chance: Chance, *, is_assigned: bool, rig: Mapping[str, Any] = {}) -> Work:
    apparatus = experiment.apparatus
    own = assigned_rig(experiment, chance, rig) if is_assigned else Assigned({})
    specimen = apparatus.specimen(**own.fixed, **own.specimen)
    controls = apparatus.controls(on=False, **{**apparatus.start, **own.controls})
    return Work(setup=Setup(specimen=specimen.model_dump(), controls=controls.model_dump()), fixed=list(own.fixed))


def fresh_row(experiment: Experiment, assignment: Assignment | None, **kept: Any) -> dict[str, Any]:
    """The columns of an attempt on a new rig. `kept` goes into its work."""
    seed, now = secrets.randbits(63), time.time()
    rig = assignment.design.rig if assignment else {}
    work = fresh_work(experiment, Chance(seed), is_assigned=assignment is not None, rig=rig)
    return {
        "id": secrets.token_hex(12),
        "experiment": experiment.slug,
        "edition": experiment.edition,
        "variant": experiment.variant,
        "assignment_id": assignment and assignment.id,
        "resume_code": _resume_code(),
        "seed": seed,
        "version": 0,
        "changes": 0,
        "score": 0.0,
        "finished": False,
        "slips": "",
        "created_at": now,
        "updated_at": now,
        "work": work.model_copy(update=kept).model_dump_json(),
    }


def start_attempt(
    store: Store,
    experiment: Experiment,
    held_by: list[str],
    assignment: Assignment | None = None,
    learner_id: str | None = None,
    name: str = "",
    standing: Standing = "student",
) -> str:
    """A new attempt's id. A learner has one attempt at an assignment, and gets that one again."""
    insert = store.insert(attempts).values(
        **fresh_row(experiment, assignment), learner_id=learner_id, learner_name=name, standing=standing
    )
    arrived = {
        "learner_name": name or attempts.c.learner_name,
        "standing": case((attempts.c.standing == "expected", standing), else_=attempts.c.standing),
    }
    upsert = insert.on_conflict_do_update(index_elements=["assignment_id", "learner_id"], set_=arrived)
    with store.writing() as connection:
        attempt_id = connection.execute(upsert.returning(attempts.c.id)).scalar_one()
        if rows := [{"attempt_id": attempt_id, "holder": holder} for holder in held_by]:
            connection.execute(store.insert(holders).on_conflict_do_nothing(), rows)
    return str(attempt_id)


_IS_HELD = exists().where(
    holders.c.attempt_id == attempts.c.id, holders.c.holder.in_([bindparam("visitor"), bindparam("learner")])
)
_IS_LATEST = (legs.c.attempt_id == attempts.c.id) & (legs.c.number == attempts.c.changes)
_IS_THERE = (attempts.c.standing != "removed") & assignments.c.deleted_at.is_(None)
_LOAD = (
    select(assignments, attempts, legs.c.path, _IS_HELD.label("is_own"))
    .select_from(attempts.outerjoin(assignments).outerjoin(legs, _IS_LATEST))
    .where(attempts.c.id == bindparam("attempt_id"), _IS_THERE)
)


def attempt_from(row: Row[Any], assignment: Assignment | None, path: bytes | None = None) -> Attempt:
    """From a row with the table's columns, as staff see it."""
    column = row._mapping
    return Attempt(
        id=column[attempts.c.id],
        experiment=EXPERIMENTS[column[attempts.c.experiment]].version(
            column[attempts.c.edition], column[attempts.c.variant]
        ),
        assignment=assignment,
        learner_id=row.learner_id,
        learner_name=row.learner_name,
        resume_code=row.resume_code,
        chance=Chance(row.seed),
        version=row.version,
        score=row.score,
        finished=row.finished,
        work=Work.model_validate_json(row.work),
        path=path,
        is_own=False,
        standing=row.standing,
        earlier_score=row.earlier_score,
        progress=row.progress,
        earlier_of=row.earlier_of,
        _work_as_read=row.work,
    )


def find_attempt(store: Store, caller: Caller, attempt_id: str) -> Attempt:
    with store.reading() as connection:
        row = connection.execute(
            _LOAD, {"attempt_id": attempt_id, "visitor": caller.visitor, "learner": caller.learner}
        ).first()
    role = caller.role_in(row.owner, row.course_id) if row and row.owner else None
    if row is None or not (row.is_own or role):
        raise NotFoundError(
            "There is no such attempt, or it is not yours. "
            "If it is, open it again from your course, or enter its resume code."
        )
    attempt = attempt_from(row, Assignment(*row[: len(Assignment._fields)]) if row.assignment_id else None, row.path)
    attempt.is_own, attempt.role = bool(row.is_own), role
    if attempt.assignment is None and caller.teacher is None:
        attempt.find_closing = cache(lambda: closing_assignment(store, caller.holders))
    return attempt


def change_attempt(
    store: Store, caller: Caller, attempt_id: str, action: Callable[[Attempt], Result]
) -> tuple[Attempt, Result]:
    """Apply the student's own `action`, and store the outcome."""

    def own() -> Attempt:
        attempt = find_attempt(store, caller, attempt_id)
        if not attempt.is_own:
            raise ForbiddenError("An instructor can look at an attempt, but only its student can change it.")
        return attempt

    return update_attempt(store, own, action, is_activity=True)


class Held(NamedTuple):
    id: str
    experiment: str
    assignment_id: str | None
    title: str | None
    learner_name: str
    score: float
    variant: str = ""


def held_attempts(store: Store, caller: Caller) -> list[Held]:
    """The caller's own latest 100, newest first."""
    columns = (
        *attempts.c["id", "experiment", "assignment_id"],
        assignments.c.title,
        *attempts.c["learner_name", "score", "variant"],
    )
    own = attempts.c.id.in_(select(holders.c.attempt_id).where(holders.c.holder.in_(caller.holders)))
    is_current = attempts.c.earlier_of.is_(None) & (attempts.c.standing != "preview")
    query = select(*columns).select_from(attempts.outerjoin(assignments)).where(own, _IS_THERE, is_current)
    with store.reading() as connection:
        return [Held(*row) for row in connection.execute(query.order_by(attempts.c.created_at.desc()).limit(100))]


def share_attempts(store: Store, holder: str, other: str) -> None:
    held = select(holders.c.attempt_id, literal(other)).where(holders.c.holder == holder)
    with store.writing() as connection:
        connection.execute(store.insert(holders).from_select(["attempt_id", "holder"], held).on_conflict_do_nothing())


def resume_attempt(store: Store, holder: str, code: str) -> str:
    """Let another device hold the attempt that has this resume code."""
    letters = "".join(letter for letter in code.upper() if letter.isascii() and letter.isalnum())
    with store.writing() as connection:
        attempt_id = connection.scalar(select(attempts.c.id).where(attempts.c.resume_code == letters))
        if attempt_id is None:
            raise NotFoundError("No attempt has this resume code. Check it for a slip of the pen.")
        connection.execute(store.insert(holders).values(attempt_id=attempt_id, holder=holder).on_conflict_do_nothing())
    return str(attempt_id)
