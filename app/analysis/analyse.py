"""From a table and a description of the rig to the whole analysis."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from pydantic import Field

from app.analysis._curves import curves_of
from app.analysis._plausible import ImpossibleError, refuse_or_warn
from app.analysis._series import resolution, smoothed
from app.analysis.case import AnalysisCase, Role
from app.analysis.dataset import Dataset, _complete, _tables_of
from app.analysis.fins import FinRun, analyse_fin
from app.analysis.lumped import Lumped, _analysed, _Curve, _name_of
from app.analysis.measuring import Instruments
from app.analysis.pipes import PipeRun, analyse_pipe, fit_pipe
from app.analysis.plateaus import Plateau, find_plateaus
from app.analysis.roles import SURE_ENOUGH, Guess, guesses_of
from app.analysis.slabs import SlabRun, analyse_slab
from app.analysis.steady import Fit, SteadyRuns, analyse_runs
from app.analysis.theory import LEAST_DIFFERENCE_K
from app.errors import InputError
from app.physics.base import Array, Output
from app.physics.working import Calculation, Working
from app.readings.tables import Readings

MOST_RUNS = 100
_PLOTTED_BUCKETS = 200
_Result = TypeVar("_Result")


class Trace(Output):
    name: str
    times_s: list[float]
    values_c: list[float]


class Log(Output):
    plateaus: list[Plateau] = Field(description="Empty if it never settles. Each is analysed as a steady run.")
    traces: list[Trace] = Field(description="Thinned, with the extremes kept. The analysis uses every row.")


class Analysis(Calculation):
    """The steps are those of the first run."""

    roles: list[Role]
    log: Log | None
    steady: SteadyRuns | None
    lumped: Lumped | None = Field(description="The first of `curves`.")
    slab: list[SlabRun] | None
    curves: list[Lumped] = Field([], description="One for each body or run in a log that gives an h.")
    fin: list[FinRun] | None = None
    pipe: list[PipeRun] | None = None
    pipe_fit: Fit | None = Field(None, description="Nu = c·Reⁿ.")
    guesses: list[Guess] = Field([], description="How sure each of the roles is.")


class _Run(NamedTuple):
    label: str
    rows: Dataset
    drift_k_min: float = 0.0


def analyse(readings: Readings, case: AnalysisCase) -> Analysis:
    work, instruments, guesses = Working(), Instruments(case), guesses_of(readings, case.columns, case.rig)
    roles = [guess.role for guess in guesses]
    tables = _tables_of(readings, roles, case, work)
    found = Analysis(roles=roles, guesses=guesses, log=None, steady=None, lumped=None, slab=None, steps=[], warnings=[])
    if "time" in tables[0].others:
        found.log, found.curves, runs = _logged(instruments, curves_of(tables, case, work), work)
        found.lumped = next(iter(found.curves), None)
    else:
        runs = [
            run._replace(label=f"{run.label}, {_name_of(table)}") if len(tables) > 1 else run
            for table in tables
            for run in _runs(_complete(table, work), case, work)
        ]
    try:
        if runs:
            _work_out(found, instruments, runs[:MOST_RUNS], work)
    except ImpossibleError as error:
        if not found.log:
            raise InputError(error.field, str(error)) from error
        work.warn("impossible_h", str(error))
    for column, guess in zip(readings.columns, guesses, strict=True):
        if guess.confidence < SURE_ENOUGH:
            ways = [role.replace("_", " ").replace("ignore", "not used") for role in (guess.role, guess.other)]
            work.warn(
                "role_uncertain",
                "Is “{}” {}, or {}? The first was assumed. Choose its role to settle it.".format(column.name, *ways),
            )
    is_cleaned = "sensor" in roles or any(one.code in ("open_probe", "stray_readings") for one in work.warnings)
    said = [one for one in readings.warnings if not (is_cleaned and found.log and one.code == "outlier")]
    found.warnings = list({one.message: one for one in (*said, *work.warnings)}.values())
    return found


def _work_out(found: Analysis, instruments: Instruments, runs: list[_Run], work: Working) -> None:
    case = instruments.case

    def each(function: Callable[..., _Result], rig: object) -> list[_Result]:
        results, refused = [], []
        for label, rows, _ in runs:
            try:
                results.append(function(instruments, rig, label, rows, work))
            except ImpossibleError as error:
                refused.append(str(error))
        refuse_or_warn(refused, bool(results), work)
        return results

    if case.slab:
        found.slab = each(analyse_slab, case.slab)
        found.steps = found.slab[0].worked.steps
    elif case.fin:
        found.fin = each(analyse_fin, case.fin)
        found.steps = found.fin[0].worked.steps
    elif case.pipe:
        found.pipe = each(analyse_pipe, case.pipe)
        found.steps, found.pipe_fit = found.pipe[0].worked.steps, fit_pipe(found.pipe, work)
    elif found.log and runs[0].rows.get("power", case.power_w) is None and runs[0].rows.power_w is None:
        advice = (
            "If it was heated then, give the power to get h from that too."
            if found.curves
            else "Give the heater's power to get h from it."
        )
        work.warn("no_power", f"The log has a steady plateau. {advice}")
    else:
        moments = [instruments.moment(run.label, run.rows) for run in runs]
        found.steady = analyse_runs(
            instruments, runs[0].rows, moments, [run.drift_k_min for run in runs] if found.log else None, work
        )
        found.steps = found.steady.worked.steps


def _rises(data: Dataset, case: AnalysisCase, work: Working) -> Array:
    """The temperature difference that drives the heat."""
    if case.pipe and "inlet" not in data.others and (room := data.get("ambient", case.ambient_c)) is not None:
        data.others["inlet"] = room
    if case.pipe and not {"inlet", "outlet"} <= data.others.keys():
        raise InputError("columns", "Say which columns hold the stream’s temperatures at the inlet and the outlet.")
    ambient = data.others["inlet"] if case.pipe else data.get("ambient", case.ambient_c)
    if case.slab:
        rises = np.asarray(np.ptp(data.surfaces_c, axis=0))
    elif ambient is None:
        raise InputError("ambient_c", "Give the ambient temperature, or say which column holds it.")
    else:
        rises = data.surfaces_c.mean(axis=0) - ambient
    _warn_of_doubts(data, case, rises, work)
    return rises


def _warn_of_doubts(data: Dataset, case: AnalysisCase, rises_k: Array, work: Working) -> None:
    for what, typed, column in (
        ("power", case.power_w, data.power_w),
        ("ambient temperature", case.ambient_c, data.others.get("ambient")),
    ):
        if typed is not None and column is not None and not np.allclose(column, typed, rtol=0.02):
            work.warn("value_unused", f"The table's {what} was used, not yours. To use yours, ignore its column.")
    if not (case.body or case.pipe) or len(data.names) < 2:
        return
    row = int(np.argmax(np.abs(rises_k)))
    own = np.abs(data.surfaces_c[:, row] - data.surfaces_c[:, row].mean() + rises_k[row])
    if np.median(own) > 10 and own.min() < 0.1 * np.median(own):
        work.warn(
            "surface_at_ambient",
            f"“{data.names[int(own.argmin())]}” reads about the same as the {'inlet' if case.pipe else 'ambient'}, "
            "but counts towards the "
            "surface's mean. If it is the air's thermocouple, or has come loose, change its role.",
        )
    elif own.max() > max(own.min() + 10, (1.6 if len(own) == 2 else 2.5) * own.min()):
        high, low = (data.names[int(place)] for place in (own.argmax(), own.argmin()))
        work.warn(
            "surfaces_differ",
            f"“{high}” and “{low}” are {np.ptp(own):.0f} K apart, but both count towards the surface’s mean. Are "
            "both on it?",
        )


def _is_a_curve(data: Dataset, rises_k: Array) -> bool:
    """Many rows that drift smoothly while no setting changes are no separate runs."""
    settings = [
        own
        for role, own in data.others.items()
        if role in ("voltage", "current", "power", "velocity", "flow", "manometer", "heat_flux")
    ]
    if len(rises_k) < 10 or any(
        np.ptp(own) > 0.1 * np.abs(own).max() and np.median(np.abs(np.diff(own))) > 0.01 * np.abs(own).max()
        for own in settings
    ):
        return False
    steps = np.abs(np.diff(rises_k))
    return bool(
        np.ptp(rises_k) > max(2, 6 * np.median(steps))
        and (not settings or np.ptp(settings[0]) <= 0.1 * abs(settings[0][0]) or len(steps) > 40)
    )


def _runs(data: Dataset, case: AnalysisCase, work: Working) -> list[_Run]:
    rises_k = _rises(data, case, work)
    if len(data.labels) > MOST_RUNS or _is_a_curve(data, rises_k):
        reason = (
            f"There can be at most {MOST_RUNS} runs, so this must be"
            if len(data.labels) > MOST_RUNS
            else "This looks like"
        )
        raise InputError(
            "interval_s", f"{reason} a log. Give the interval between its rows, or say which column is the time."
        )
    is_cold = np.abs(rises_k) < LEAST_DIFFERENCE_K if data.power_w is None else data.power_w == 0
    if is_cold.all():
        raise InputError("columns", "In no row is the specimen heated or cooled, so there is nothing to work out.")
    if cold := [label for label, skip in zip(data.labels, is_cold, strict=True) if skip]:
        work.warn(
            "unheated_rows", f"These have no power or no temperature difference, and were left out: {', '.join(cold)}."
        )
    return [_Run(label, data.select([index])) for index, label in enumerate(data.labels) if not is_cold[index]]


def _logged(instruments: Instruments, curves: list[Dataset], work: Working) -> tuple[Log, list[Lumped], list[_Run]]:
    fitted: list[Lumped] = []
    log, runs = Log(plateaus=[], traces=[]), []
    for data in curves:
        times, rises = data.others["time"], _rises(data, instruments.case, work)
        surface, falling = data.surfaces_c.mean(axis=0), None
        calm = rises if instruments.case.slab else surface - smoothed(times, surface - rises)
        if instruments.case.body:
            curve = _Curve(instruments, data, rises, work)
            fitted += filter(None, [_analysed(curve)])
            falling = (stretches := curve.stretches()).get("free")
            if not stretches and abs(surface[-1] - surface[0]) > 3:
                room_c = np.median(surface - rises)
                course = f"goes from {surface[0]:.0f} to {surface[-1]:.0f} °C, with the ambient at {room_c:.0f} °C"
                work.warn(
                    "no_curve",
                    f"“{_name_of(data)}” {course}. That is no return to the ambient, so check the units and the "
                    "order of the rows, or give the heater’s power.",
                )
        for one in find_plateaus(times, calm, data.power_w, resolution(data.surfaces_c[0]))[:MOST_RUNS]:
            if falling and falling[0] <= (one.from_s + one.to_s) / 2 <= falling[1]:  # a slow part of the curve
                continue
            rows = (times >= one.from_s) & (times <= one.to_s)
            misses = np.abs(rises - np.median(rises[rows]))
            rows &= misses <= max(5 * float(np.median(misses[rows])), 1.01)
            label = f"{_name_of(data)}, " * (len(curves) > 1) + f"{one.from_s:.0f} to {one.to_s:.0f} s"
            log.plateaus.append(one)
            runs.append(_Run(label, data.select(rows), one.drift_k_min))
        log.traces += [_thinned(name, times, own) for name, own in zip(data.names, data.surfaces_c, strict=True)]
    if "ambient" in curves[0].others:
        log.traces.append(_thinned("Ambient", curves[0].others["time"], curves[0].others["ambient"]))
    if not runs:
        work.warn(
            "no_plateau",
            "The log never settles at a steady temperature away from the ambient, so it has no steady run.",
        )
    return log, fitted, runs


def _thinned(name: str, times_s: Array, values: Array) -> Trace:
    buckets = np.array_split(np.arange(len(values)), min(len(values), _PLOTTED_BUCKETS))
    kept = sorted({int(bucket[pick(values[bucket])]) for bucket in buckets for pick in (np.argmin, np.argmax)})
    return Trace(name=name, times_s=times_s[kept].tolist(), values_c=values[kept].tolist())
