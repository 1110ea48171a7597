"""The control history. The latest leg keeps the rig's whole path ahead, so acting on it needs no replay."""

import json
from functools import lru_cache
from typing import Any

import numpy as np
from pydantic_core import from_json, to_json
from sqlalchemy import bindparam, select

from app.course.attempts import Attempt
from app.course.store import Store
from app.course.tables import legs
from app.course.work import Setup
from app.experiments.base import Experiment
from app.experiments.chance import Chance
from app.experiments.rig import Rig
from app.experiments.run import Leg
from app.physics.base import Array
from app.physics.transient import Path

HORIZON_S = 7 * 86_400
MOST_TRACED_LEGS = 100

_END_LEG = legs.update().where(legs.c.attempt_id == bindparam("of"), legs.c.number == bindparam("previous"))
_ADD_LEG = legs.insert()


def build_rig(attempt: Attempt, specimen: dict[str, Any]) -> Rig[Any]:
    return _rig(attempt.experiment, to_json(specimen), attempt.chance)


@lru_cache(maxsize=1024)  # of 10 to 100 kB each
def _rig(experiment: Experiment, specimen: bytes, chance: Chance) -> Rig[Any]:
    """A student who moves a dial usually moves it again, and then records."""
    return experiment.apparatus.rig(experiment.apparatus.settings(**from_json(specimen)), chance)


def run_leg(attempt: Attempt, rig: Rig[Any], state: Array | None = None) -> Leg:
    """The leg of the attempt's present setup, from this state or else from cold."""
    controls = attempt.experiment.apparatus.controls(**attempt.work.setup.controls)
    return Leg.run(rig, rig.network.at_rest() if state is None else state, controls, HORIZON_S)


def current_leg(attempt: Attempt) -> Leg:
    setup = attempt.work.setup
    rig = build_rig(attempt, setup.specimen)
    if attempt.path is None:
        return run_leg(attempt, rig)
    numbers = np.frombuffer(attempt.path, "<f8")
    if numbers[0] != len(rig.network.at_rest()):  # stored by a release with other cells: the rig starts again from cold
        return run_leg(attempt, rig)
    rows = numbers[1:].reshape(-1, int(numbers[0]) + 1)
    paths = [Path(part[:, 0], part[:, 1:]) for part in np.split(rows, np.flatnonzero(rows[:, 0] == 0)[1:])]
    controls = attempt.experiment.apparatus.controls(**setup.controls)
    return Leg(rig, controls, paths[0], setup.trip_s, paths[-1] if setup.trip_s is not None else None)


def append_leg(attempt: Attempt, setup: Setup, leg: Leg, trace: dict[str, list[float]]) -> None:
    """Store a new leg with the attempt, and keep only `trace` of the one before."""
    rows = np.vstack([np.column_stack(path) for path in (leg.path, leg.after_trip) if path])
    attempt.path = np.append(rows.shape[1] - 1, rows).astype("<f8").tobytes()
    own = {"attempt_id": attempt.id, "number": setup.number, "setup": setup.model_dump_json(), "path": attempt.path}
    before = {"of": attempt.id, "previous": setup.number - 1, "path": None, "trace": to_json(trace).decode()}
    attempt.also_write += [(_END_LEG, before), (_ADD_LEG, own)]


def past_readings(store: Store, attempt: Attempt) -> dict[str, list[float]]:
    """`time_s` and each thermometer, thinned, since the specimen was mounted."""
    setup = attempt.work.setup
    first = max(setup.mounted, setup.number - MOST_TRACED_LEGS)
    query = select(legs.c.trace).where(legs.c.attempt_id == attempt.id, legs.c.number.between(first, setup.number - 1))
    joined: dict[str, list[float]] = {}
    with store.reading() as connection:
        for trace in connection.scalars(query.order_by(legs.c.number)):
            for key, values in json.loads(trace).items():
                joined.setdefault(key, []).extend(values)
    return joined
