"""Changing an assignment's terms once students have started, and seeing first what that would do."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from pydantic import Field
from sqlalchemy import ColumnElement, select

from app.course._saving import applied, update_attempt, write
from app.course._tries import mark_again
from app.course.assignments import Assignment, store_assignment
from app.course.attempts import Attempt, attempt_from
from app.course.grading import items_of, regrade, seal_revealed, tries_left
from app.course.store import Store
from app.course.tables import attempts
from app.physics.base import Caution, Output
from app.staff._carrying import carry_answers

_BATCH = 100  # in one transaction, so that no student waits long behind it


class Effect(Output):
    attempt_id: str
    name: str
    before: float
    after: float
    reopened: int = Field(description="Items that were out of tries, and are open again.")

    @property
    def change(self) -> float:
        return self.after - self.before


class Effects(Output):
    students: list[Effect] = Field(description="Those for whom something changes, the greatest loss first.")
    warnings: list[Caution] = []


def _loaded(store: Store, assignment: Assignment, *where: ColumnElement[bool]) -> list[Attempt]:
    query = select(attempts).where(attempts.c.assignment_id == assignment.id, *where)
    with store.reading() as connection:
        return [
            attempt_from(row, assignment) for row in connection.execute(query.order_by(attempts.c.id).limit(_BATCH))
        ]


def _one(store: Store, assignment: Assignment, attempt_id: str) -> Attempt:
    return _loaded(store, assignment, attempts.c.id == attempt_id)[0]


def batches(store: Store, assignment: Assignment, *where: ColumnElement[bool]) -> Iterator[list[Attempt]]:
    after = ""
    while batch := _loaded(store, assignment, *where, attempts.c.id > after):
        yield batch
        after = batch[-1].id


def update_class(
    store: Store, assignment: Assignment, action: Callable[[Attempt], object], *where: ColumnElement[bool]
) -> None:
    for batch in batches(store, assignment, *where):
        changes = [(attempt, values) for attempt in batch if (values := applied(attempt, action)[0])]
        with store.writing() as connection:
            missed = [attempt.id for attempt, values in changes if not write(connection, attempt, values)]
        for attempt_id in missed:
            with suppress(IndexError):  # it has been deleted
                update_attempt(store, partial(_one, store, assignment, attempt_id), action)


def _move_to(after: Assignment, attempt: Attempt, notes: Counter[str] | None = None) -> Effect:
    seal_revealed(attempt)
    closed = [item for item in items_of(attempt) if not tries_left(attempt, item)]
    grade, is_wider = attempt.grade, after.tolerance > attempt.tolerance
    carried = carry_answers(attempt.design, after.design, attempt.work)
    if notes is not None:
        notes.update(carried)
    attempt.assignment = after
    if is_wider and attempt.work.sheet:
        mark_again(attempt._paper_for(attempt.work.sheet).marker, attempt.work.sheet)
    regrade(attempt)
    reopened = sum(bool(tries_left(attempt, item)) for item in closed)
    name = attempt.learner_name or attempt.learner_id or ""
    return Effect(attempt_id=attempt.id, name=name, before=grade, after=attempt.grade, reopened=reopened)


def _bears_on_marks(before: Assignment, after: Assignment) -> bool:
    def bearing(one: Assignment) -> tuple[object, ...]:
        return (
            one.tries,
            one.tolerance,
            one.due_at,
            one.released,
            one.design.model_dump(exclude={"instructions", "rig"}),
        )

    return bearing(before) != bearing(after)


def preview_terms(store: Store, before: Assignment, after: Assignment) -> Effects:
    def moved(standing: str) -> Iterator[tuple[Attempt, Effect]]:
        found = batches(store, before, attempts.c.standing == standing) if _bears_on_marks(before, after) else ()
        return ((attempt, _move_to(after, attempt, notes)) for batch in found for attempt in batch)

    best: dict[str | None, float] = {}
    notes: Counter[str] = Counter()
    for go, _ in moved("earlier"):
        best[go.earlier_of] = max(go.score, best.get(go.earlier_of, 0))
    effects = (
        effect.model_copy(update={"after": max(attempt.score, best.get(attempt.learner_id, 0))})
        for attempt, effect in moved("student")
    )
    changed = (one for one in effects if one.after != one.before or one.reopened)
    students = sorted(changed, key=lambda one: (one.change, one.name))
    warnings = [
        Caution(code="answers_carried", message=f"{note} Students affected: {count}.") for note, count in notes.items()
    ]
    return Effects(students=students, warnings=warnings)


def mark_class_again(store: Store, before: Assignment, after: Assignment) -> None:
    if _bears_on_marks(before, after):
        can_count = attempts.c.learner_id.is_not(None) | (attempts.c.standing == "earlier")
        update_class(store, before, partial(_move_to, after), can_count)


def change_terms(store: Store, before: Assignment, after: Assignment) -> Assignment:
    store_assignment(store, before, after)
    mark_class_again(store, before, after)
    return after
