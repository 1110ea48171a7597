"""A student's own rig for an assignment, and the worksheet that such a rig gives."""

import json
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from app.errors import InputError
from app.experiments.base import Assigned, Experiment
from app.experiments.chance import Chance
from app.experiments.instruments import Observation
from app.experiments.run import Leg
from app.experiments.worksheet import Item
from app.readings.faults import validated

_WEEK_S = 7 * 86_400


def assigned_rig(experiment: Experiment, chance: Chance, rig: Mapping[str, Any]) -> Assigned:
    """The seed's, with the instructor's own parts in place of its choices."""
    apparatus = experiment.apparatus
    own = apparatus.assigned(chance)
    if not rig:
        return own
    seeded = own.fixed | own.specimen
    specimen = validated(apparatus.specimen, seeded | dict(rig), "rig")
    values, controls = specimen.model_dump(), dict(own.controls)
    if apparatus.heated_area and "voltage_v" in controls:  # the same heat for each square metre
        scale = apparatus.heated_area(specimen) / apparatus.heated_area(apparatus.specimen(**seeded))
        most = apparatus.controls.model_json_schema()["properties"]["voltage_v"]["maximum"]
        controls["voltage_v"] = min(round(controls["voltage_v"] * scale**0.5), most)
    fixed = {key: values[key] for key in (*own.fixed, *rig) if key not in apparatus.varied}
    return Assigned(fixed, {key: value for key, value in values.items() if key not in fixed}, controls)


def typical_items(experiment: Experiment, rig: Mapping[str, Any]) -> list[Item]:
    """Of a steady run on the nominal rig, for use before any student has a worksheet."""
    return _typical_items(experiment, json.dumps(rig))


@lru_cache(maxsize=64)
def _typical_items(experiment: Experiment, rig: str) -> list[Item]:
    apparatus, own = experiment.apparatus, assigned_rig(experiment, Chance(None), json.loads(rig))
    specimen = apparatus.specimen(**own.fixed, **own.specimen).model_dump()
    built = apparatus.rig(apparatus.settings(**specimen), Chance(None))
    leg = Leg.run(
        built, built.network.at_rest(), apparatus.controls(on=True, **{**apparatus.start, **own.controls}), _WEEK_S
    )
    end = np.array([float(_WEEK_S if leg.trip_s is None else 0.99 * leg.trip_s)])
    reading = {key: float(values[0]) for key, values in leg.readings(end, leg.states(end), 0).items()}
    run = Observation(number=1, time_s=_WEEK_S, specimen=specimen, reading=reading, drift_k_min=0, steady=True)
    if not experiment.lesson.is_usable(run):
        raise InputError("rig", "On this rig the temperature differences are too small for the worksheet.")
    return experiment.lesson.items(run)
