"""The bench of an attempt: its controls, its specimen and its observation table."""

from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from app.course.attempts import Attempt
from app.course.grading import items_of, regrade, tries_left
from app.course.legs import HORIZON_S, append_leg, build_rig, current_leg, past_readings, run_leg
from app.course.store import Store
from app.course.technique import PredictionEntry, _earliest, judge_technique, prediction_of
from app.course.work import Run, Setup
from app.errors import ConflictError, InputError, NotFoundError
from app.experiments.base import Scene
from app.experiments.instruments import Observation
from app.experiments.run import Leg
from app.experiments.scans import powers_w, scan, scan_times
from app.physics.base import Caution, Input, Output
from app.readings.faults import validated

MOST_CHANGES = 2000
MOST_RUNS = 40
MOST_DROPPED = 10  # that can be put back
_TRACE_SHARES = np.linspace(0, 1, 30) ** 2  # of a leg's length

Clock = Annotated[float, Field(ge=0, le=1e10, description="On the lab clock.")]


class ControlChange(Input):
    time_s: Clock
    controls: dict[str, float | bool] = Field(max_length=10, description="Those left out stay as they are.")


class SpecimenChange(Input):
    time_s: Clock = 0
    specimen: dict[str, Any] = Field(max_length=10, description="What is left out stays as it is.")


class Recording(Input):
    time_s: Clock
    revision: int | None = Field(None, description="Of the trajectory being played. A stale one is refused.")


class MeterEntry(Output):
    key: str
    label: str
    unit: str
    decimals: int
    position_m: float | None


class Trip(Output):
    time_s: float
    message: str


class Trajectory(Output):
    """What the meters will show if nothing is touched. Each scan holds until the next."""

    revision: int
    times_s: list[int]
    readings: dict[str, list[float]]
    drift_k_min: list[float]
    trip: Trip | None = Field(description="When the thermal cut-out will open.")


class TaskEntry(Output):
    text: str
    kind: Literal["switch", "wait", "record"]
    done: bool


class Table(Output):
    runs: list[Observation]
    procedure: list[TaskEntry]
    warnings: list[Caution] = []
    dropped: list[int] = Field([], description="The runs that can be put back.")
    prediction: PredictionEntry | None = None


class Recorded(Table):
    recorded: int = Field(description="The run that holds this scan. The warning already_recorded says if it is old.")


class Bench(Table):
    clock_s: int = Field(description="The time of the latest action.")
    specimen: dict[str, Any]
    fixed: list[str] = Field(description="The parts of the specimen that an assignment fixes.")
    controls: dict[str, float | bool]
    meters: list[MeterEntry]
    steady_k_min: float = Field(description="A smaller drift than this counts as steady.")
    trajectory: Trajectory
    h_is: Literal["computed", "correlated"] = "correlated"
    past: dict[str, list[float]] | None = Field(
        None, description="Earlier temperatures and their time_s. With GET only."
    )


def table_of(attempt: Attempt) -> Table:
    work = attempt.work
    runs = [run.shown() for run in work.runs]
    tasks = [
        TaskEntry(text=task.text, kind="record", done=bool(_earliest(task.is_done, runs)))
        for task in attempt.experiment.lesson.procedure
    ]
    switched = TaskEntry(text="Switch the power on.", kind="switch", done=work.setup.controls["on"] or bool(runs))
    waited = TaskEntry(text="Wait for steady state, or skip ahead.", kind="wait", done=any(task.done for task in tasks))
    return Table(
        runs=runs,
        procedure=[switched, waited, *tasks],
        dropped=[run.number for run in work.dropped],
        prediction=prediction_of(attempt),
    )


def bench_of(attempt: Attempt, leg: Leg, past: dict[str, list[float]] | None = None) -> Bench:
    setup, times = attempt.work.setup, scan_times(HORIZON_S)
    scans = scan(leg, times, setup.start_s, attempt.experiment.apparatus.drift_decimals)
    trip = None if leg.trip_s is None else Trip(time_s=setup.start_s + leg.trip_s, message=leg.trip_message())
    return Bench(
        **dict(table_of(attempt)),
        clock_s=attempt.work.clock_s,
        specimen=setup.specimen,
        fixed=list(attempt.fixed),
        controls=setup.controls,
        meters=[MeterEntry.model_validate(meter, from_attributes=True) for meter in leg.rig.meters],
        steady_k_min=attempt.experiment.apparatus.steady_k_min,
        trajectory=Trajectory.model_construct(
            revision=setup.number,
            times_s=(times + setup.start_s).astype(int).tolist(),
            readings={key: values.tolist() for key, values in scans.readings.items()},
            drift_k_min=scans.drift_k_min.tolist(),
            trip=trip,
        ),
        past=past,
        h_is=attempt.experiment.apparatus.h_is,
    )


def open_bench(store: Store, attempt: Attempt) -> Bench:
    return bench_of(attempt, current_leg(attempt), past_readings(store, attempt))


def scene_of(attempt: Attempt, specimen: dict[str, Any], reading: dict[str, float]) -> Scene:
    return Scene(attempt.experiment.apparatus.specimen(**specimen), build_rig(attempt, specimen).meters, reading)


def first_scene(attempt: Attempt, bench: Bench) -> Scene:
    return scene_of(attempt, bench.specimen, {key: values[0] for key, values in bench.trajectory.readings.items()})


def locked_controls(attempt: Attempt) -> list[str]:
    """Those that would give away an item that is still open."""
    locked, sheet = attempt.experiment.apparatus.locked, attempt.work.sheet
    if not (locked and sheet):
        return list(locked)
    unanswered = {item.key for item in items_of(attempt) if tries_left(attempt, item)}
    return [name for name, key in locked.items() if key in unanswered and not attempt.work.setup.controls[name]]


def change_controls(attempt: Attempt, change: ControlChange) -> Leg:
    setup, leg = attempt.work.setup, current_leg(attempt)
    controls = validated(
        attempt.experiment.apparatus.controls, setup.controls | change.controls, "controls"
    ).model_dump()
    since_s = _elapsed(attempt, change.time_s)
    if controls == setup.controls and (leg.trip_s is None or since_s < leg.trip_s):
        return leg  # a repeat, such as a retry after a dropped connection
    if any(controls[name] for name in locked_controls(attempt)):
        raise ConflictError("Name the fault on the worksheet first. Then you can mend it.")
    attempt.work.has_been_on |= controls["on"]
    _begin(attempt, since_s, controls=controls)
    return _keep(attempt, setup, leg, run_leg(attempt, leg.rig, leg.states(np.array([float(since_s)]))[0]))


def change_specimen(attempt: Attempt, change: SpecimenChange) -> Leg:
    """The new specimen goes in at room temperature, with the controls as they stand."""
    setup, leg = attempt.work.setup, current_leg(attempt)
    specimen = validated(
        attempt.experiment.apparatus.specimen, setup.specimen | change.specimen, "specimen"
    ).model_dump()
    for key in attempt.fixed:
        if specimen[key] != setup.specimen[key]:
            raise InputError(f"specimen.{key}", "This is fixed for your assignment.")
    if specimen == setup.specimen:
        return leg
    _begin(attempt, _elapsed(attempt, change.time_s), specimen=specimen, mounted=setup.number + 1)
    return _keep(attempt, setup, leg, run_leg(attempt, build_rig(attempt, specimen)))


def _elapsed(attempt: Attempt, time_s: float) -> int:
    """Seconds into the present leg. The clock cannot go back past anything already done."""
    return min(max(int(time_s), attempt.work.clock_s) - attempt.work.setup.start_s, HORIZON_S)


def _begin(attempt: Attempt, since_s: int, **changes: Any) -> None:
    work = attempt.work
    if work.setup.number >= MOST_CHANGES:
        raise ConflictError(f"An attempt can have at most {MOST_CHANGES} changes. You can still record and answer.")
    work.clock_s = work.setup.start_s + since_s
    work.setup = work.setup.model_copy(update={"number": work.setup.number + 1, "start_s": work.clock_s, **changes})


def _keep(attempt: Attempt, old: Setup, old_leg: Leg, leg: Leg) -> Leg:
    setup = attempt.work.setup
    setup.trip_s = leg.trip_s
    times = np.unique(np.round(_TRACE_SHARES * (setup.start_s - old.start_s)))
    readings = old_leg._scanned(times, old.start_s)
    trace = {meter.key: readings[meter.key].tolist() for meter in old_leg.rig.meters if meter.unit == "°C"}
    append_leg(attempt, setup, leg, {"time_s": (times + old.start_s).tolist(), **trace})
    return leg


def record(attempt: Attempt, recording: Recording) -> Recorded:
    """Copy the scan that the meters show at this time. Recording the same scan again adds nothing."""
    work, times = attempt.work, scan_times(HORIZON_S)
    if recording.time_s < work.setup.start_s or recording.revision not in (None, work.setup.number):
        raise ConflictError(
            "Nothing was recorded: the bench had been changed, perhaps in another tab. Look at it again, then record."
        )
    at = times[np.searchsorted(times, recording.time_s - work.setup.start_s, side="right") - 1 :][:1]
    leg = current_leg(attempt)
    scans = scan(leg, at, work.setup.start_s, attempt.experiment.apparatus.drift_decimals)
    time_s = work.setup.start_s + int(at[0])
    reading = {key: float(values[0]) for key, values in scans.readings.items()}
    for run in work.runs:
        if (run.time_s, run.reading) == (time_s, reading):
            message = f"Nothing new was recorded: the meters still show run {run.number}. Let the clock run on first."
            warnings = [Caution(code="already_recorded", message=message)]
            return Recorded(**dict(table_of(attempt)) | {"warnings": warnings}, recorded=run.number)
    _require_room(attempt)
    has_tripped = leg.trip_s is not None and at[0] >= leg.trip_s
    powered = leg.controls.on and work.setup.controls.get("voltage_v") != 0 and not has_tripped
    drift = float(scans.drift_k_min[0])
    work.runs_recorded += 1
    work.clock_s = max(work.clock_s, time_s)
    work.runs.append(
        Run(
            number=work.runs_recorded,
            time_s=time_s,
            specimen=work.setup.specimen,
            reading=reading,
            drift_k_min=drift,
            powered=powered,
            steady=powered and abs(drift) < attempt.experiment.apparatus.steady_k_min,
            powers_w=powers_w(leg, float(at[0])),
            switches=[name for name, value in work.setup.controls.items() if value is True and name != "on"],
            fault=leg.rig.fault,
        )
    )
    if work.sheet and any(check.later for check in attempt.experiment.lesson.technique):
        judge_technique(attempt, work.sheet)
        regrade(attempt)
    reason = work.runs[-1].steady and attempt.experiment.lesson.objection(work.runs[-1])
    warnings = (
        [Caution(code="run_unusable", message=f"Run {work.runs_recorded} is recorded, but {reason}")] if reason else []
    )
    return Recorded(**dict(table_of(attempt)) | {"warnings": warnings}, recorded=work.runs_recorded)


def _require_room(attempt: Attempt) -> None:
    if len(attempt.work.runs) >= MOST_RUNS:
        raise ConflictError(f"The table holds at most {MOST_RUNS} runs. Drop one first.")


def drop_run(attempt: Attempt, number: int) -> None:
    work = attempt.work
    if not 1 <= number <= work.runs_recorded:
        raise NotFoundError("There is no such run.")
    dropping = [run for run in work.runs if run.number == number]
    if dropping and work.sheet and number in work.sheet.runs_used:
        raise ConflictError(f"Your worksheet uses run {number}, so it stays in the table.")
    work.dropped = [*work.dropped, *dropping][-MOST_DROPPED:]
    work.runs = [run for run in work.runs if run.number != number]


def restore_run(attempt: Attempt, number: int) -> None:
    work = attempt.work
    if any(run.number == number for run in work.runs):
        return
    run = next((run for run in work.dropped if run.number == number), None)
    if run is None:
        raise NotFoundError(f"There is no such run among the last {MOST_DROPPED} that were dropped.")
    _require_room(attempt)
    work.dropped.remove(run)
    work.runs = sorted([*work.runs, run], key=lambda one: one.number)
