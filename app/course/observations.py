"""The observation table as rows, for a page or a spreadsheet."""

import json
from typing import NamedTuple

from app.course.attempts import Attempt
from app.course.legs import build_rig
from app.course.spreadsheets import Cell
from app.experiments.instruments import Meter
from app.readings.forms import typed_from


class Row(NamedTuple):
    number: int
    time_s: int
    values: list[float | None]
    drift_k_min: float
    steady: bool
    specimen: str


def observation_table(attempt: Attempt) -> tuple[list[Meter], list[Row]]:
    """The meters of every run, and each run's values for them."""
    runs = attempt.work.runs
    specimens = {json.dumps(run.specimen): run.specimen for run in runs} or {"": attempt.work.setup.specimen}
    named: dict[str, Meter] = {}
    for meter in [meter for specimen in specimens.values() for meter in build_rig(attempt, specimen).meters]:
        is_renamed = meter.key == "ambient_c" and named.get(meter.key, meter).label != meter.label
        named[meter.key] = meter._replace(label="Fluid") if is_renamed else meter
    meters = list(named.values())
    titles = {name: one.title for name, one in attempt.experiment.apparatus.controls.model_fields.items()}
    rows = [
        Row(
            run.number,
            run.time_s,
            [run.reading.get(meter.key) for meter in meters],
            run.drift_k_min,
            run.steady,
            ". ".join(filter(None, [describe(attempt, run.specimen), *(titles[name] for name in run.switches)]))
            or "As found",
        )
        for run in runs
    ]
    return meters, rows


def describe(attempt: Attempt, specimen: dict[str, object]) -> str:
    """`Brass, tarnished, diameter 38 mm, …`"""
    fields = attempt.experiment.apparatus.fields
    typed = typed_from(fields, specimen)
    parts = [
        entry.options[text].partition(" (")[0]
        if entry.options
        else f"{entry.label.rstrip(' 0123456789')} {text} {entry.unit}"
        for entry in fields
        if (text := typed[entry.name]) and text != "none"
    ]
    return ", ".join(parts).capitalize()


def observation_rows(attempt: Attempt) -> list[list[Cell]]:
    meters, rows = observation_table(attempt)
    headings: list[Cell] = [
        "Run",
        "Time (s)",
        *(f"{meter.label} ({meter.unit})" for meter in meters),
        "Drift (K/min)",
        "Specimen",
    ]
    return [headings, *([row.number, row.time_s, *row.values, row.drift_k_min, row.specimen] for row in rows)]
