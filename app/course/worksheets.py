"""An attempt's worksheet: starting it from a recorded run, answering it, and what the student may see of it."""

import re
from typing import Annotated, Literal

from pydantic import Field

from app.course._drawings import PlotEntry, as_text, in_words, plot_entry, read_drawing
from app.course._feedback import Feedback
from app.course._shown import given_away, printed, replace_sheet, require_unshown
from app.course._tries import enter
from app.course.attempts import Attempt
from app.course.counters import digest
from app.course.grading import MarkLine, _worksheet_total, items_of, mark_lines, regrade, secret_items, tries_left
from app.course.technique import TechniqueEntry, judge_technique, poor_technique, technique_of
from app.course.work import Run, Sheet, Try
from app.errors import ConflictError, InputError, NotFoundError
from app.experiments.instruments import Observation
from app.experiments.marking import is_workable
from app.experiments.worksheet import Given, Item, Point, worked
from app.physics.base import Caution, Input, Output
from app.physics.notation import plain
from app.physics.working import Step, formula_of
from app.readings.arithmetic import read_typed
from app.readings.numbers import UnreadableError

_Pair = Annotated[list[float], Field(min_length=2, max_length=2)]


class Start(Input):
    run: int | None = Field(None, description="Default: the first usable run, a steady one if there is any.")


class Answer(Input):
    answer: float | str | Annotated[list[_Pair], Field(max_length=12)] = Field(
        description="A number or a sum as a person types it, one of a choice's options, or a plot's [x, y] points."
    )
    stamp: str | None = Field(
        None, description="The worksheet's. An answer to other readings is then refused at no cost."
    )


class TryEntry(Output):
    answer: str
    correct: bool
    carried: bool = Field(description="Right only as it follows on from an earlier wrong value.")
    slip: str | None
    feedback: str
    read_as: str = Field("", description="The value that was marked, with the item's unit; or the option.")
    counted: bool = Field(True, description="Whether it used up a try.")


class Solution(Output):
    step: Step | None = Field(description="For a numerical item.")
    option: str | None = Field(description="For a choice.")
    note: str
    difference: str = Field("", description="Why an answer that is marked right is not this value.")
    points: list[Point] = Field([], description="For a plot: where they belong.")


class InputEntry(Output):
    key: str
    symbol: str = Field(description="TeX.")
    value: float | None = Field(description="A given, or the student's standing answer. Null if there is none.")
    unit: str
    stale: bool = Field(False, description="It follows from a value that the student has since changed.")


class ItemEntry(Output):
    key: str
    label: str
    symbol: str = Field(description="TeX.")
    unit: str
    options: list[str]
    state: Literal["open", "correct", "wrong"]
    tries_left: int
    tries: list[TryEntry]
    solution: Solution | None = Field(description="Once this item, and every item that it builds on, is closed.")
    formula: str = Field("", description="TeX. Empty for a choice.")
    inputs: list[InputEntry] = []
    draft: str = Field("", description="Typed and not yet checked.")
    caution: str = Field("", description="What changing this answer would do to other marks.")
    worth: float = Field(1.0, description="In marks. 0 for a step that is not marked.")
    earned: float = Field(0.0, description="After any late penalty or override.")
    overridden: bool = False
    plot: PlotEntry | None = Field(None, description="For an item that is answered on a graph.")


class StageEntry(Output):
    title: str
    purpose: str
    keys: list[str]


class Worksheet(Output):
    run: Observation | None = Field(description="Null until the worksheet is started.")
    stamp: str | None = Field(description="Changes if it is started again from other readings.")
    usable_runs: list[int] = Field(description="Those that it can be started from, until the first answer.")
    givens: list[Given]
    items: list[ItemEntry]
    marks: int | float
    score: float = Field(description="Of the whole attempt, in per cent.")
    warnings: list[Caution]
    stages: list[StageEntry] = []
    worth: float = Field(0.0, description="What `marks` is out of.")
    technique: list[TechniqueEntry] = Field([], description="Marks for how the runs were taken.")


def _usable(attempt: Attempt) -> list[Run]:
    if attempt.work.sheet and attempt.work.sheet.tries:
        return []
    usable = (run for run in attempt.work.runs if attempt.experiment.lesson.is_usable(run))
    return sorted(usable, key=lambda run: not run.steady)


def _unshown(attempt: Attempt) -> list[Run]:
    shown, sheet = printed(attempt), attempt.work.sheet
    return [run for run in _usable(attempt) if (sheet and run == sheet.run) or not given_away(attempt, run, shown)]


def sheet_from(attempt: Attempt, number: int | None = None) -> Sheet:
    """The worksheet that this run would give, or the reason why it gives none."""
    lesson, runs = attempt.experiment.lesson, _usable(attempt)
    if not runs:
        raise ConflictError(
            f"There is no run to work from yet. Switch on and wait for steady state. {lesson.procedure[0].text}"
        )
    run = next((run for run in [*_unshown(attempt), *runs] if number in (None, run.number)), None)
    if run is None:
        raise InputError("run", f"Choose one of these runs: {', '.join(str(run.number) for run in runs)}.")
    others: list[Observation] = [other for other in attempt.work.runs if other is not run]
    if lesson.study:
        givens, partners = lesson.study(run, others, attempt.chance)
    else:
        partner = lesson.partner(run, others)
        givens, partners = lesson.givens(run, partner), [partner] if partner else []
    if not is_workable(givens, lesson.items(run)):
        raise ConflictError(
            f"Run {run.number} is too far from steady state to work with. Wait longer and record again."
        )
    require_unshown(attempt, run, givens)
    unsteady = [used.number for used in (run, *partners) if not used.steady]
    sheet = Sheet(run=run, givens=givens, unsteady=unsteady, partners=[one.number for one in partners])
    judge_technique(attempt, sheet, [run, *partners])
    return sheet


def start_worksheet(attempt: Attempt, start: Start) -> None:
    """Freeze the readings, so that nothing done at the bench afterwards changes what is being marked."""
    sheet = attempt.work.sheet
    if sheet and sheet.tries:
        if start.run in (None, sheet.run.number):
            return
        raise ConflictError(f"You have begun answering with run {sheet.run.number}, so the worksheet stays with it.")
    if attempt.experiment.lesson.technique:  # starting earns marks
        attempt.require_open()
    replace_sheet(attempt, sheet_from(attempt, start.run))
    regrade(attempt)


def answer_item(attempt: Attempt, key: str, answer: Answer) -> None:
    sheet, items = attempt.work.sheet, items_of(attempt)
    if sheet is None:
        raise ConflictError("Start the worksheet from one of your runs first.")
    item = next((item for item in items if item.key == key), None)
    if item is None:
        raise NotFoundError("The worksheet has no such item.")
    if answer.stamp not in (None, _stamp(sheet)):
        raise ConflictError(
            "The worksheet was started again from other readings. Check them. This has not cost you a try."
        )
    given = answer.answer
    text = as_text([(x, y) for x, y in given]) if isinstance(given, list) else str(given).strip()
    value, drawn = read_drawing(item.plot, text) if item.plot else (_read(item, text), [])
    earlier = [(one.value, one.drawn) for one in sheet.tries.get(key, [])]
    if not tries_left(attempt, item):
        if (value, drawn) in earlier:
            return
        raise ConflictError("This item is closed: it is right already, or its tries are used up.")
    if earlier[-1:] != [(value, drawn)]:
        attempt.require_open()
    elif attempt.is_closed:  # the repeat of an answer that was in time
        return
    enter(attempt._paper_for(sheet).marker, sheet, item, text, value, drawn, attempt.late_at)
    attempt.work.drafts.pop(key, None)
    regrade(attempt)


def _stamp(sheet: Sheet) -> str:
    return digest(*(repr(one.value) for one in sheet.givens))[:8]


def _read(item: Item, text: str) -> float:
    if item.options:
        if text not in item.options:
            raise InputError("answer", f"Choose one of: {'; '.join(item.options)}. This has not cost you a try.")
        return item.options.index(text)
    try:
        return read_typed(text, item.unit, difference=item.is_difference).value
    except UnreadableError as error:
        raise InputError("answer", f"{error} This has not cost you a try.") from error


def _inputs(sheet: Sheet, items: list[Item]) -> dict[str, InputEntry]:
    """By key: the givens, and the student's own answers."""
    numerical = {item.key for item in items if not (item.options or item.plot)}
    values = {one.key: one.value for one in sheet.givens}
    values |= {key: tried[-1].value for key, tried in sheet.tries.items() if key in numerical}
    named: list[Given | Item] = [*sheet.givens, *items]
    return {
        one.key: InputEntry(
            key=one.key,
            symbol=formula_of(one.symbol or r"\mathrm{choice}", ""),
            value=values.get(one.key),
            unit=one.unit,
        )
        for one in named
    }


def _read_as(item: Item, one: Try) -> str:
    if item.plot:
        return in_words(one.drawn) if item.plot.through else f"{len(one.drawn)} points plotted"
    return one.text if item.options else f"{plain(one.value, 5)} {item.unit}".strip()


def _entries(attempt: Attempt, sheet: Sheet, marks: list[MarkLine]) -> list[ItemEntry]:
    items, secret = items_of(attempt), secret_items(attempt)
    lines = {line.key: line for line in marks}
    steps, values, inputs = worked(sheet.givens, items), attempt._paper_for(sheet).values, _inputs(sheet, items)
    feedback = Feedback(attempt, sheet, secret)
    for key, shown in inputs.items():
        shown.stale = feedback.is_stale(key)

    def entry(item: Item) -> ItemEntry:
        left, tries, step = tries_left(attempt, item), sheet.tries.get(item.key, []), steps.get(item.key)
        solution = None
        if item.key not in secret and not attempt.aids_closed_by:
            option = item.options[int(values[item.key])] if item.options else None
            difference = feedback.difference(item, tries[-1], values[item.key])
            points = item.plot.points(values) if item.plot else []
            solution = Solution(step=step, option=option, note=item.note, difference=difference, points=points)
        keys = (not item.hint and re.findall(r"<(\w+)>", item.template)) or item.formula.inputs
        return ItemEntry(
            key=item.key,
            label=item.label,
            symbol=formula_of(item.symbol, ""),
            unit=item.unit,
            options=list(item.options),
            state="open" if left else "correct" if tries[-1].correct else "wrong",
            tries_left=left,
            tries=[
                TryEntry(
                    answer=one.text,
                    correct=one.correct,
                    carried=one.carried,
                    slip=one.slip,
                    feedback=feedback.on(item, one, values[item.key]),
                    read_as=_read_as(item, one),
                    counted=one.counted,
                )
                for one in tries
            ],
            solution=solution,
            formula=item.hint or (step["formula"] if step else ""),
            inputs=[inputs[key] for key in dict.fromkeys(keys)],
            draft=attempt.work.drafts.get(item.key, "") if left else "",
            caution=feedback.resting_on(item),
            worth=line.worth if (line := lines.get(item.key)) else 0,
            earned=line.earned if line else 0,
            overridden=bool(line and line.is_overridden),
            plot=item.plot and plot_entry(item.key, item.plot, sheet),
        )

    return [entry(item) for item in items]


def _stages(attempt: Attempt) -> list[StageEntry]:
    lesson, sheet, chosen = attempt.experiment.lesson, attempt.work.sheet, {item.key for item in items_of(attempt)}
    starting, stages = {stage.first: stage for stage in lesson.stages}, [StageEntry(title="Items", purpose="", keys=[])]
    for item in attempt._paper_for(sheet).all_items if sheet else ():
        if stage := starting.get(item.key):
            stages.append(StageEntry(title=stage.title, purpose=stage.purpose, keys=[]))
        if item.key in chosen:
            stages[-1].keys.append(item.key)
    return [stage for stage in stages if stage.keys]


def worksheet_of(attempt: Attempt) -> Worksheet:
    sheet, marks = attempt.work.sheet, mark_lines(attempt)
    warnings = [
        Caution(
            code="not_steady",
            message=f"Run {number} was recorded before steady state, while the stored heat was still changing. "
            "Your arithmetic is marked all the same, but expect the results to be off.",
        )
        for number in (sheet.unsteady if sheet else ())
    ]
    technique = technique_of(attempt, sheet) if sheet else []
    warnings += poor_technique(attempt, sheet) if sheet else []
    if attempt.aids_closed_by:
        message = f"Practice shows no solutions while “{attempt.aids_closed_by}” is open."
        warnings.append(Caution(code="solutions_closed", message=message))
    return Worksheet(
        run=sheet.run.shown() if sheet else None,
        stamp=_stamp(sheet) if sheet else None,
        usable_runs=[run.number for run in _unshown(attempt)],
        givens=[Given(**vars(one) | {"symbol": formula_of(one.symbol, "")}) for one in sheet.givens] if sheet else [],
        items=_entries(attempt, sheet, marks) if sheet else [],
        marks=_worksheet_total(marks),
        score=attempt.score,
        warnings=warnings,
        stages=_stages(attempt),
        worth=sum(attempt.design.weight(item.key) for item in items_of(attempt)) + sum(one.worth for one in technique),
        technique=technique,
    )
