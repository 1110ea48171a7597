"""A whole schedule run on a rig, sampled at given times. Nothing is stored."""

from itertools import pairwise
from typing import Annotated, Any, Generic, Literal, TypeVar

import numpy as np
from pydantic import ConfigDict, Field

from app.errors import InputError
from app.experiments.instruments import surface_readings
from app.experiments.rig import Rig
from app.experiments.run import Leg
from app.physics.base import Caution, Input, Output

LONGEST_RUN_S = 30 * 86_400
Moment = Annotated[float, Field(ge=0, le=LONGEST_RUN_S)]

EntryT = TypeVar("EntryT")
SettingsT = TypeVar("SettingsT")


class Timed(Input):
    time_s: Moment


class SimulationCase(Input, Generic[EntryT, SettingsT]):
    schedule: list[EntryT] = Field(
        min_length=1,
        max_length=250,
        description="Each entry sets every control, and holds until the next: one left out takes its default, so give "
        "the voltage each time. Before the first, the power is off.",
    )
    times_s: list[Moment] = Field(min_length=1, max_length=10_000, description="When to sample, in any order.")
    seed: Annotated[int, Field(ge=0, lt=2**63)] | None = Field(None, description="Omit it for the nominal rig.")
    noise: bool = Field(False, description="Whether the meters have noise and finite resolution.")
    settings: SettingsT | None = None
    edition: int = Field(1, ge=1, le=99, description="Of the rig's model.")


class Energies(Output):
    """Summed from time 0. The last four add up to the first."""

    supplied: float
    stored: float
    convected: float
    radiated: float
    conducted: float


class Sample(Output):
    """A meter that the rig does not have is null. Any others that it has are here too."""

    model_config = ConfigDict(extra="allow")

    time_s: float
    voltage_v: float | None = None
    current_a: float | None = None
    fan_m_s: float | None = None
    indoor_c: float | None = None
    outdoor_c: float | None = None
    heat_flux_w_m2: float | None = None
    ambient_c: float
    thermocouples_c: list[float]
    energy_j: Energies


class Simulation(Output):
    positions_m: list[float]
    samples: list[Sample]
    warnings: list[Caution]
    h_is: Literal["computed", "correlated"] = "correlated"


def simulate(rig: Rig[Any], schedule: list[Any], times_s: list[float], *, noisy: bool = False) -> Simulation:
    for index, (earlier, later) in enumerate(pairwise(schedule), 1):
        if later.time_s < earlier.time_s:
            raise InputError(f"schedule.{index}.time_s", "The schedule must be in order of time.")
    times = np.array(times_s, dtype=float)
    entries = [schedule[0].model_copy(update={"time_s": 0.0, "on": False})] if schedule[0].time_s else []
    entries += [entry for entry in schedule if entry.time_s <= times.max()]
    ends = [*(entry.time_s for entry in entries[1:]), np.inf]
    others = rig.other_meters()
    state, samples, warnings = rig.network.at_rest(), {}, []
    for entry, end_s in zip(entries, ends, strict=True):
        duration_s = min(end_s, times.max()) - entry.time_s
        leg = Leg.run(rig, state, entry, duration_s)
        inside = np.flatnonzero((times >= entry.time_s) & (times < end_s))
        since = times[inside] - entry.time_s
        states = leg.states(since)
        readings, energies = leg.readings(since, states, entry.time_s, noisy=noisy), rig.network.energies_j(states)
        for row, index in enumerate(inside.tolist()):
            reading = {key: float(values[row]) for key, values in readings.items()}
            samples[index] = Sample.model_validate(
                {"ambient_c": rig.ambient_c, **{meter.key: reading[meter.key] for meter in others}}
                | {"time_s": times_s[index], "thermocouples_c": surface_readings(reading)}
                | {"energy_j": {name: float(joules[row]) for name, joules in energies.items()}}
            )
        if leg.trip_s is not None:
            warnings.append(
                Caution(code="thermal_cut_out", message=f"At {entry.time_s + leg.trip_s:.0f} s: {leg.trip_message()}")
            )
        state = leg.states(np.array([duration_s]))[0]
    return Simulation(
        positions_m=rig.positions_m, samples=[samples[index] for index in range(len(times))], warnings=warnings
    )
