"""What staff do for one student. Each act is logged in the attempt, where the student sees it, and can be undone."""

import time
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

from pydantic import Field
from sqlalchemy import Executable, literal, select

from app.course._saving import _DUE, best_go_carried, update_attempt
from app.course.assignments import Assignment, DueDate, Line
from app.course.attempts import Attempt, Caller, fresh_row, start_attempt
from app.course.counters import digest
from app.course.grading import mark_lines, regrade, seal_revealed
from app.course.store import Store
from app.course.tables import attempts, holders, outbox
from app.course.work import Act, Work
from app.errors import ConflictError, InputError, NotFoundError
from app.physics.base import Input
from app.staff._dates import share_dates
from app.staff.access import attempt_for, require_instructor

MOST_ACTS = 300

Reason = Annotated[str, Field(max_length=500, pattern=r"^[^\x00]*$", description="The student sees it.")]


class Explained(Input):
    reason: Reason = ""


class OwnTerms(Explained):
    due_at: DueDate = Field(None, description="For this student alone. Null takes an extension back.")
    more_tries: int | None = Field(None, ge=1, le=10, description="On top of those that they have.")
    item: Line = Field("", description="For more_tries. Without it, items whose solutions have been shown stay closed.")


class Override(Input):
    marks: float = Field(ge=0, le=800, description="From 0 to what the item is worth.")
    reason: Annotated[Reason, Field(pattern=r"^[^\x00]*[^\x00\s][^\x00]*$", min_length=1)]


def amend(
    store: Store, caller: Caller, attempt_id: str, action: Callable[[Attempt], object], *, any_go: bool = False
) -> Attempt:
    """Do it as a member of staff, and mark the attempt again."""

    def marked(attempt: Attempt) -> bool:
        if attempt.learner_id is None and not (any_go and attempt.standing == "earlier"):
            raise ConflictError("This is not the student’s current go. Open that one, and make the change there.")
        score, due_at = attempt.score, attempt.due_at
        seal_revealed(attempt)
        action(attempt)
        regrade(attempt)
        if attempt.score != score:
            attempt.also_write.append(outbox.update().where(outbox.c.attempt_id == attempt.id).values(prompted=True))
        return attempt.due_at != due_at

    load = partial(attempt_for, store, caller, attempt_id)
    amended, has_new_date = update_attempt(store, load, marked)
    if has_new_date:
        share_dates(store, amended)
    return load() if has_new_date else amended


def _act(work: Work, caller: Caller, kind: Any, **details: Any) -> Act:
    if len(work.acts) >= MOST_ACTS:
        raise ConflictError(f"One attempt’s log holds at most {MOST_ACTS} acts.")
    number = max((act.number for act in work.acts), default=0) + 1
    return Act(number=number, kind=kind, by=caller.name or "Staff", at=time.time(), **details)


def _log(attempt: Attempt, caller: Caller, kind: Any, **details: Any) -> None:
    attempt.work.acts.append(_act(attempt.work, caller, kind, **details))


def _strike(act: Act, caller: Caller) -> None:
    act.undone_by, act.undone_at = caller.name or "Staff", time.time()


def set_terms(store: Store, caller: Caller, attempt_id: str, terms: OwnTerms) -> Attempt:
    def action(attempt: Attempt) -> None:
        if terms.due_at is None and "due_at" in terms.model_fields_set:
            for act in attempt.work.in_force("extension"):
                _strike(act, caller)
        elif terms.due_at and terms.due_at.timestamp() != attempt.due_at:
            given = {"value": terms.due_at.timestamp(), "usual_due_at": attempt.usual_due_at}
            _log(attempt, caller, "extension", reason=terms.reason, **given)
        if terms.more_tries:
            sheet = attempt.work.sheet
            items = attempt._paper_for(sheet).all_items if sheet else []
            if terms.item and not any(item.key == terms.item and not item.options for item in items):
                raise InputError("item", "This student’s worksheet has no such numerical item.")
            _log(attempt, caller, "tries", reason=terms.reason, value=terms.more_tries, target=terms.item)
            if sheet:
                sheet.revealed = [key for key in sheet.revealed if key != terms.item]

    return amend(store, caller, attempt_id, action)


def override_item(store: Store, caller: Caller, attempt_id: str, key: str, override: Override | None) -> Attempt:
    """None takes the override back."""

    def action(attempt: Attempt) -> None:
        standing = [act for act in attempt.work.in_force("override") if act.target == key]
        line = next((line for line in mark_lines(attempt) if line.key == key), None)
        if line is None and not (standing and override is None):
            raise NotFoundError("This attempt has no such marked item.")
        if override is None:
            for act in standing:
                _strike(act, caller)
        elif line and override.marks > line.worth:
            raise InputError("marks", f"This item is worth {line.worth:g}, so that is the most.")
        elif line and [(act.value, act.worth, act.reason) for act in standing[-1:]] != [
            (override.marks, line.worth, override.reason)
        ]:
            _log(
                attempt, caller, "override", target=key, value=override.marks, worth=line.worth, reason=override.reason
            )

    return amend(store, caller, attempt_id, action)


def set_counted(store: Store, caller: Caller, attempt_id: str, reason: str, *, counted: bool) -> Attempt:
    """Set a duplicate aside; or count one that was set aside, or that was taken for a preview."""

    def action(attempt: Attempt) -> None:
        require_instructor(attempt.role)
        if (attempt.standing == "student") != counted:
            _log(attempt, caller, "counted" if counted else "aside", target=attempt.standing, reason=reason)
            attempt.standing = "student" if counted else "aside"

    return amend(store, caller, attempt_id, action)


def _handing_over(old: Attempt, new_id: str) -> list[Executable]:
    """Whoever held the old attempt holds the new one, which takes its place in the gradebook."""
    held = select(holders.c.holder).where(holders.c.attempt_id == new_id)
    more = select(literal(new_id), holders.c.holder).where(
        holders.c.attempt_id == old.id, holders.c.holder.not_in(held)
    )
    return [
        holders.insert().from_select(["attempt_id", "holder"], more),
        outbox.update().where(outbox.c.attempt_id == old.id).values(attempt_id=new_id),
    ]


def _retiring(attempt: Attempt) -> Executable:
    return attempts.update().where(attempts.c.id == attempt.id).values(learner_id=None, earlier_of=attempt.learner_id)


def _carried(attempt: Attempt) -> list[Act]:
    """An override is about one go. The rest of the log is about the student."""
    return [act for act in attempt.work.acts if act.kind != "override"]


def give_another_go(store: Store, caller: Caller, attempt_id: str, reason: str) -> Attempt:
    """The new attempt. The old one is kept, and the better of the two counts."""
    made: dict[str, Any] = {}

    def action(old: Attempt) -> None:
        if old.standing != "student" or not old.work.setup.number:
            raise ConflictError("Another go is for a counted student who has begun this one.")
        acts = [*_carried(old), _act(old.work, caller, "another_go", target=old.id, reason=reason)]
        made.update(fresh_row(old.experiment, old.assignment, acts=acts, lms_due_at=old.work.lms_due_at))
        made.update(learner_id=old.learner_id, learner_name=old.learner_name, earlier_score=old.grade, progress="")
        made.update(own_due_at=old.due_at if old.work.lms_due_at or old.work.in_force("extension") else None)
        made.update(updated_at=select(attempts.c.updated_at).where(attempts.c.id == old.id).scalar_subquery())
        old.standing = "earlier"
        old.also_write += [_retiring(old), attempts.insert().values(made), *_handing_over(old, made["id"])]

    amend(store, caller, attempt_id, action)
    return attempt_for(store, caller, made["id"])


def undo(store: Store, caller: Caller, attempt_id: str, number: int) -> Attempt:
    """The attempt that is then the student's current one."""
    current = [attempt_id]

    def action(attempt: Attempt) -> None:
        act = next((act for act in attempt.work.acts if act.number == number), None)
        if act is None:
            raise NotFoundError("The log has no such act.")
        if act.undone_at:
            return
        if act.kind == "another_go" and act is not attempt.work.in_force(act.kind)[-1]:
            raise ConflictError("Undo the later go first.")
        _strike(act, caller)
        if act.kind in ("aside", "counted"):
            require_instructor(attempt.role)
            attempt.standing = act.target  # type: ignore[assignment]
        elif act.kind == "another_go":
            current.append(_go_back(attempt, attempt_for(store, caller, act.target)))

    amend(store, caller, attempt_id, action)
    return amend(store, caller, current[-1], regrade)


def _go_back(new: Attempt, old: Attempt) -> str:
    """The new go is kept, set aside, in case the student had begun it."""
    own = [act for act in old.work.acts if act.kind == "override"]
    work = old.work.model_copy(update={"acts": sorted([*own, *_carried(new)], key=lambda act: act.number)})
    revived: dict[str, Any] = {
        "learner_id": new.learner_id,
        "earlier_of": None,
        "standing": "student",
        "version": old.version + 1,
    }
    revived["own_due_at"] = new.due_at if new.work.lms_due_at or new.work.in_force("extension") else None
    new.standing = "aside"
    new.also_write += [
        _retiring(new),
        attempts.update().where(attempts.c.id == old.id).values(**revived, work=work.model_dump_json()),
        *_handing_over(new, old.id),
        *best_go_carried(old.id),
    ]
    if new.grade != old.grade:
        new.also_write.append(outbox.update().where(outbox.c.attempt_id == old.id).values(_DUE))
    return old.id


def start_preview(store: Store, caller: Caller, assignment: Assignment) -> str:
    """This very assignment on a new rig, outside the totals. It replaces the caller's last preview."""
    learner_id = f"preview:{digest(caller.visitor or '')[:12]}"
    own = attempts.c.assignment_id == assignment.id, attempts.c.learner_id == learner_id
    with store.writing() as connection:
        connection.execute(attempts.delete().where(*own))
    name = f"{caller.name or 'Staff'} (preview)"
    return start_attempt(store, assignment.subject, [caller.visitor or ""], assignment, learner_id, name, "preview")
