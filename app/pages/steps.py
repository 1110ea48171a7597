"""The steps of an attempt, as pages: Theory, Pre-test, Bench, Worksheet, Post-test, Report."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

from fastapi import Request, Response
from pydantic import BaseModel

from app.course import bench, report
from app.course.attempts import Attempt
from app.course.legs import build_rig
from app.course.observations import describe, observation_table
from app.course.own_questions import is_writing_closed, own_questions_of
from app.course.quizzes import quiz_of
from app.course.technique import poor_technique, prediction_of
from app.course.worksheets import Worksheet, sheet_from, worksheet_of
from app.errors import ConflictError, NotFoundError
from app.experiments.quiz import Test
from app.experiments.rig import Controls
from app.figures.live import against_time
from app.figures.rigs import bench_panel, rig_figures
from app.figures.sketches import sketch
from app.figures.style import Figures
from app.readings.forms import Form, FormField, typed_from
from app.web.context import store_of
from app.web.render import page

Context = dict[str, Any]


@cache
def _dials(controls: type[Controls]) -> dict[str, Any]:
    return {name: field for name, field in controls.model_json_schema()["properties"].items() if "x-step" in field}


def _switches(controls: type[Controls]) -> dict[str, str | None]:
    return {name: one.title for name, one in controls.model_fields.items() if one.annotation is bool and name != "on"}


@cache
def _properties(model: type[BaseModel]) -> dict[str, Any]:
    return dict(model.model_json_schema()["properties"])


def _with_range(entry: FormField, schema: dict[str, Any]) -> FormField:
    ends = [f"{entry.base_unit.from_base(schema[end]):g}" for end in ("minimum", "maximum") if end in schema]
    return replace(entry, hint=" to ".join(ends)) if len(ends) == 2 and not entry.hint else entry


def specimen_form(attempt: Attempt, posted: dict[str, str] | None = None) -> Form:
    apparatus = attempt.experiment.apparatus
    fields = [_with_range(one, _properties(apparatus.specimen).get(one.name, {})) for one in apparatus.fields]
    return Form(fields, typed_from(fields, attempt.work.setup.specimen) | (posted or {}))


def table_context(attempt: Attempt) -> Context:
    meters, rows = observation_table(attempt)
    return {
        "columns": meters,
        "rows": rows,
        "unpowered": [run.number for run in attempt.work.runs if not run.powered],
        "in_use": attempt.work.sheet.runs_used if attempt.work.sheet else [],
        "dropped": [run.number for run in attempt.work.dropped],
        "drift_decimals": attempt.experiment.apparatus.drift_decimals,
        "procedure": bench.table_of(attempt).procedure,
        "prediction": prediction_of(attempt),
    }


def _bench(request: Request, attempt: Attempt) -> Context:
    opened, apparatus = bench.open_bench(store_of(request), attempt), attempt.experiment.apparatus
    scene = bench.first_scene(attempt, opened)
    unit, unit_s = ("h", 3600) if apparatus.skip_s > 3600 else ("min", 60)
    return table_context(attempt) | {
        "bench": opened.model_dump(exclude={"runs", "procedure"})
        | {"id": attempt.id, "unit_s": unit_s, "drift_decimals": apparatus.drift_decimals},
        "scene": scene,
        "panel": bench_panel(attempt.experiment, scene),
        "dials": _dials(apparatus.controls),
        "switches": _switches(apparatus.controls),
        "capacity_j_k": build_rig(attempt, attempt.work.setup.specimen).capacity_j_k
        if attempt.experiment.variant
        else None,
        "locked_controls": bench.locked_controls(attempt),
        "figures": rig_figures(attempt.experiment, scene) | {"temperature_time": against_time(scene.meters, unit)},
        "form": specimen_form(attempt),
        "specimen": describe(attempt, attempt.work.setup.specimen),
    }


def _worksheet(request: Request, attempt: Attempt) -> Context:
    needed, cautions, sheet = "", [], worksheet_of(attempt)
    if attempt.work.sheet is None:
        try:
            cautions = poor_technique(attempt, sheet_from(attempt))
        except ConflictError as error:
            needed = str(error)
    is_plotting = any(item.plot and not item.plot.is_log and item.state == "open" for item in sheet.items)
    figures = report.run_figures(attempt) if attempt.work.sheet and not is_plotting else {}
    shown = {"sheet": sheet, "needed": needed, "cautions": cautions, "figures": figures, "sketches": _sketches(sheet)}
    return table_context(attempt) | shown


def _sketches(sheet: Worksheet) -> Figures:
    return {
        item.key: sketch(
            item.plot.model_dump(),
            is_open=item.state == "open",
            right=item.solution.points if item.solution and item.state == "wrong" else [],
        )
        for item in sheet.items
        if item.plot
    }


def _test(test: Test, request: Request, attempt: Attempt) -> Context:
    own = own_questions_of(attempt).questions if test == "post-test" else []
    return {"quiz": quiz_of(attempt, test), "own_questions": own}


def _report(request: Request, attempt: Attempt) -> Context:
    made, sheet = report.report_of(attempt), attempt.work.sheet
    marks = {test: quiz_of(attempt, test) for test in ("pre-test", "post-test")}
    return table_context(attempt) | {
        "report": made,
        "figures": report.run_figures(attempt, made),
        "tests": marks,
        "sketches": _sketches(made.worksheet),
        "values": attempt._paper_for(sheet).values if sheet and made.theory else {},
        "own_questions": own_questions_of(attempt).questions,
    }


_STEPS: dict[str, tuple[str, Callable[[Request, Attempt], Context]]] = {
    "theory": ("theory", lambda request, attempt: {}),
    "pre-test": ("test", partial(_test, "pre-test")),
    "bench": ("bench", _bench),
    "worksheet": ("worksheet", _worksheet),
    "post-test": ("test", partial(_test, "post-test")),
    "report": ("report", _report),
}


def require_step(step: str) -> None:
    if step not in _STEPS:
        raise NotFoundError(f"There is no such step. The steps are: {', '.join(_STEPS)}.")


def show_step(request: Request, attempt: Attempt, step: str, home: str, status: int = 200, **more: Any) -> Response:
    """`home` is the path under which the other steps are linked."""
    require_step(step)
    template, context = _STEPS[step]
    shared: Context = {
        "experiment": attempt.experiment,
        "attempt": attempt,
        "step": step,
        "home": home,
        "refusal": None,
    }
    shared["can_write"] = attempt.is_own and not is_writing_closed(attempt)
    return page(request, f"steps/{template}.html", status, **(shared | context(request, attempt) | more))
