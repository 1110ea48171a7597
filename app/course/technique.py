"""Marks for how the experiment was done, and the unmarked prediction that comes before it."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from pydantic import Field

from app.course.attempts import Attempt
from app.course.work import Sheet
from app.errors import ConflictError, InputError, NotFoundError
from app.experiments.instruments import Observation
from app.physics.base import Caution, Input, Output

_Found = TypeVar("_Found")
_FIRST_FEW = 4


class TechniqueEntry(Output):
    key: str
    label: str
    met: bool
    can_be_met_later: bool
    worth: float
    note: str = Field(description="What to do about it, or what the runs showed.")


class PredictionEntry(Output):
    text: str
    options: list[str]
    open: bool = Field(description="Until it is made, or the power is switched on.")
    chosen: int | None
    outcome: int | None = Field(description="The option that a steady run bears out, once there is one.")
    evidence: str


class Predicting(Input):
    option: int = Field(ge=0, le=9)


def _earliest(find: Callable[[list[Observation]], _Found], runs: Sequence[Observation]) -> _Found:
    """For what later runs cannot change. The first few usually settle it, and each may need the air looked up."""
    found = find(list(runs[:_FIRST_FEW]))
    return found if found or len(runs) <= _FIRST_FEW else find(list(runs))


def judge_technique(attempt: Attempt, sheet: Sheet, used: list[Observation] | None = None) -> None:
    """With `used`, as the worksheet starts. Without, only the checks that later runs can meet."""
    runs: list[Observation] = list(attempt.work.runs)
    for check in attempt.experiment.lesson.technique:
        judged = runs if check.later else used
        if judged and check.key not in sheet.technique and not attempt.is_closed and check.is_met(judged):
            sheet.technique[check.key] = attempt.late_at


def technique_of(attempt: Attempt, sheet: Sheet) -> list[TechniqueEntry]:
    runs: list[Observation] = list(attempt.work.runs)
    return [
        TechniqueEntry(
            key=check.key,
            label=check.label,
            met=check.key in sheet.technique,
            can_be_met_later=check.later,
            worth=attempt.design.weight(check.key),
            note=check.advice if check.key not in sheet.technique else check.detail(runs) if check.detail else "",
        )
        for check in attempt.experiment.lesson.technique
        if attempt.design.weight(check.key)
    ]


def poor_technique(attempt: Attempt, sheet: Sheet) -> list[Caution]:
    """While the student can still do something about it."""
    missed = [one for one in technique_of(attempt, sheet) if not (one.met or one.can_be_met_later or sheet.tries)]
    return [
        Caution(
            code="poor_technique",
            message=f"With these runs you would lose the mark for this: “{one.label}”. {one.note} "
            "You can start the worksheet again from better runs until your first answer.",
        )
        for one in missed
    ]


def prediction_of(attempt: Attempt) -> PredictionEntry | None:
    asked, work = attempt.experiment.lesson.prediction, attempt.work
    if asked is None:
        return None
    outcome, evidence = _earliest(asked.outcome, work.runs) or (None, "")
    is_open = work.prediction is None and not (work.has_been_on or attempt.is_closed)
    return PredictionEntry(
        text=asked.text,
        options=list(asked.options),
        open=is_open,
        chosen=work.prediction,
        outcome=outcome,
        evidence=evidence,
    )


def predict(attempt: Attempt, predicting: Predicting) -> None:
    entry = prediction_of(attempt)
    if entry is None:
        raise NotFoundError("This edition asks for no prediction.")
    if predicting.option >= len(entry.options):
        raise InputError("option", f"There are only {len(entry.options)} options.")
    if entry.chosen != predicting.option and not entry.open:
        raise ConflictError("A prediction is made once, before the power is switched on.")
    attempt.work.prediction = predicting.option
