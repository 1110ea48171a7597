"""Attempts: starting them, finding them for those who may see them, and changing them without losing a write."""

import secrets
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import Executable, bindparam, exists, select

from app.course.assignments import USUAL_TOLERANCE, USUAL_TRIES, Assignment
from app.course.counters import digest
from app.course.store import Store
from app.course.tables import assignments, attempts, holders, legs, outbox
from app.course.work import Setup, Work
from app.errors import ConflictError, ForbiddenError, NotFoundError, TryLaterError
from app.experiments.base import Assigned, Experiment
from app.experiments.catalogue import EXPERIMENTS
from app.experiments.chance import Chance

Result = TypeVar("Result")

_CODE_LETTERS = "ABCDEFGHJKMNPQRSTVWXYZ23456789"  # none that is mistaken for another
_CODE_LENGTH = 16


class Caller(NamedTuple):
    """Who is asking, as the names under which they hold attempts and own assignments."""

    visitor: str | None = None  # a browser or a key
    learner: str | None = None  # someone launched from an LMS
    teacher: str | None = None

    @property
    def holders(self) -> list[str]:
        return [name for name in (self.visitor, self.learner) if name]


@dataclass
class Attempt:
    id: str
    experiment: Experiment
    assignment: Assignment | None
    learner_id: str | None
    learner_name: str
    resume_code: str
    chance: Chance
    version: int
    score: float
    finished: bool
    work: Work
    path: bytes | None  # of the latest leg
    is_own: bool  # False for an instructor looking in
    also_write: list[Executable] = field(default_factory=list)  # in the same transaction as the change

    @property
    def tries(self) -> int:
        return self.assignment.tries if self.assignment else USUAL_TRIES

    @property
    def tolerance(self) -> float:
        return self.assignment.tolerance if self.assignment else USUAL_TOLERANCE

    @property
    def fixed(self) -> dict[str, Any]:
        """The parts of the specimen that this student cannot change."""
        return self.experiment.apparatus.assigned(self.chance).fixed if self.assignment else {}

    @property
    def is_closed(self) -> bool:
        return self.assignment is not None and self.assignment.is_past_due

    def require_open(self) -> None:
        if self.assignment and self.is_closed:
            raise ConflictError(f"This was due on {self.assignment.due:%d %B %Y at %H:%M} UTC, so answers are closed.")


def learner_holder(owner: str, learner_id: str) -> str:
    return f"learner:{digest(owner, learner_id)[:32]}"


def fresh_work(experiment: Experiment, chance: Chance, *, is_assigned: bool) -> Work:
    apparatus = experiment.apparatus
    own = apparatus.assigned(chance) if is_assigned else Assigned({})
    specimen = apparatus.specimen(**own.fixed, **own.specimen)
    controls = apparatus.controls(on=False, **{**apparatus.start, **own.controls})
    return Work(setup=Setup(specimen=specimen.model_dump(), controls=controls.model_dump()))


def start_attempt(
    store: Store,
    experiment: Experiment,
    held_by: list[str],
    assignment: Assignment | None = None,
    learner_id: str | None = None,
    name: str = "",
) -> str:
    """A new attempt's id. A learner has one attempt at an assignment, and gets that one again."""
    attempt_id, seed, now = secrets.token_hex(12), secrets.randbits(63), time.time()
    insert = store.insert(attempts).values(
        id=attempt_id,
        experiment=experiment.slug,
        assignment_id=assignment and assignment.id,
        learner_id=learner_id,
        learner_name=name,
        resume_code="".join(secrets.choice(_CODE_LETTERS) for _ in range(_CODE_LENGTH)),
        seed=seed,
        version=0,
        changes=0,
        score=0.0,
        finished=False,
        slips="",
        created_at=now,
        updated_at=now,
        work=fresh_work(experiment, Chance(seed), is_assigned=assignment is not None).model_dump_json(),
    )
    renamed = {"learner_name": name or attempts.c.learner_name}
    upsert = insert.on_conflict_do_update(index_elements=["assignment_id", "learner_id"], set_=renamed)
    with store.writing() as connection:
        attempt_id = connection.execute(upsert.returning(attempts.c.id)).scalar_one()
        rows = [{"attempt_id": attempt_id, "holder": holder} for holder in held_by]
        connection.execute(store.insert(holders).on_conflict_do_nothing(), rows)
    return str(attempt_id)


_IS_HELD = exists().where(
    holders.c.attempt_id == attempts.c.id, holders.c.holder.in_([bindparam("visitor"), bindparam("learner")])
)
_IS_LATEST = (legs.c.attempt_id == attempts.c.id) & (legs.c.number == attempts.c.changes)
_LOAD = (
    select(assignments, attempts, legs.c.path, _IS_HELD.label("is_own"))
    .select_from(attempts.outerjoin(assignments).outerjoin(legs, _IS_LATEST))
    .where(attempts.c.id == bindparam("attempt_id"))
)
_SAVE = attempts.update().where(
    attempts.c.id == bindparam("attempt_id"), attempts.c.version == bindparam("read_version")
)


def find_attempt(store: Store, caller: Caller, attempt_id: str) -> Attempt:
    with store.reading() as connection:
        row = connection.execute(
            _LOAD, {"attempt_id": attempt_id, "visitor": caller.visitor, "learner": caller.learner}
        ).first()
    if row is None or not (row.is_own or (caller.teacher and row.owner == caller.teacher)):
        raise NotFoundError(
            "There is no such attempt, or it is not yours. "
            "If it is, open it again from your course, or enter its resume code."
        )
    column = row._mapping
    return Attempt(
        id=attempt_id,
        experiment=EXPERIMENTS[column[attempts.c.experiment]],
        assignment=Assignment(*row[: len(Assignment._fields)]) if row.assignment_id else None,
        learner_id=row.learner_id,
        learner_name=row.learner_name,
        resume_code=row.resume_code,
        chance=Chance(row.seed),
        version=row.version,
        score=row.score,
        finished=row.finished,
        work=Work.model_validate_json(row.work),
        path=row.path,
        is_own=bool(row.is_own),
    )


def change_attempt(
    store: Store, caller: Caller, attempt_id: str, action: Callable[[Attempt], Result]
) -> tuple[Attempt, Result]:
    """Apply `action` and store the outcome. If another request got in first, apply it again to what that left."""
    for _ in range(50):
        attempt = find_attempt(store, caller, attempt_id)
        if not attempt.is_own:
            raise ForbiddenError("An instructor can look at an attempt, but only its student can change it.")
        before, grade = attempt.work.model_dump_json(), (attempt.score, attempt.finished)
        result = action(attempt)
        work = attempt.work.model_dump_json()
        if work == before:
            return attempt, result
        if (attempt.score, attempt.finished) != grade:
            due = {"revision": outbox.c.revision + 1, "refused": False}
            attempt.also_write.append(outbox.update().where(outbox.c.attempt_id == attempt_id).values(due))
        values = {
            "work": work,
            "changes": attempt.work.setup.number,
            "score": attempt.score,
            "finished": attempt.finished,
            "slips": " ".join(sorted(set(_slips(attempt)))),
        }
        values |= {
            "attempt_id": attempt_id,
            "read_version": attempt.version,
            "version": attempt.version + 1,
            "updated_at": time.time(),
        }
        with store.writing() as connection:
            if connection.execute(_SAVE, values).rowcount:
                for statement in attempt.also_write:
                    connection.execute(statement)
                return attempt, result
    raise TryLaterError("This attempt is being changed from too many places at once.", 1)


def _slips(attempt: Attempt) -> Iterator[str]:
    for tries in attempt.work.sheet.tries.values() if attempt.work.sheet else ():
        yield from (one.slip for one in tries if one.slip)


class Held(NamedTuple):
    id: str
    experiment: str
    assignment_id: str | None
    title: str | None
    learner_name: str
    score: float


def held_attempts(store: Store, caller: Caller) -> list[Held]:
    """The caller's own latest 100, newest first."""
    columns = (
        *attempts.c["id", "experiment", "assignment_id"],
        assignments.c.title,
        *attempts.c["learner_name", "score"],
    )
    own = attempts.c.id.in_(select(holders.c.attempt_id).where(holders.c.holder.in_(caller.holders)))
    query = select(*columns).select_from(attempts.outerjoin(assignments)).where(own)
    with store.reading() as connection:
        return [Held(*row) for row in connection.execute(query.order_by(attempts.c.created_at.desc()).limit(100))]


def resume_attempt(store: Store, holder: str, code: str) -> str:
    """Let another device hold the attempt that has this resume code."""
    letters = "".join(letter for letter in code.upper() if letter.isascii() and letter.isalnum())
    with store.writing() as connection:
        attempt_id = connection.scalar(select(attempts.c.id).where(attempts.c.resume_code == letters))
        if attempt_id is None:
            raise NotFoundError("No attempt has this resume code. Check it for a slip of the pen.")
        connection.execute(store.insert(holders).values(attempt_id=attempt_id, holder=holder).on_conflict_do_nothing())
    return str(attempt_id)
