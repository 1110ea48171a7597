"""The pipe at steady state: predicted from the heat, or set against readings."""

import math
from statistics import fmean
from typing import Annotated

import numpy as np
from pydantic import Field

from app.errors import InputError
from app.experiments import fields
from app.experiments.base import Scene, SteadyState, SteadyView, steady_state
from app.experiments.heated_body import MOST_READINGS, READINGS
from app.experiments.heated_pipe.rig import THERMOCOUPLES, Duct, thermocouple_places
from app.experiments.instruments import thermocouples
from app.physics.base import Celsius, Power
from app.physics.pipe import Pipe, PipeCase, PipeStream, solve_pipe
from app.physics.pipe_readings import PipeMeasured, measure_pipe
from app.readings.forms import FormField


class DuctCase(PipeStream):
    mass_flow_kg_s: float = Field(ge=1e-9, le=1e5)
    inlet_c: Celsius
    power_w: Power | None = Field(None, description="With no readings, all of it is taken to reach the stream.")
    outlet_c: Celsius | None = None
    readings_c: Annotated[list[Celsius], Field(min_length=1, max_length=MOST_READINGS)] | None = Field(
        None, description="Of the wall, evenly spread. They go with outlet_c."
    )


class DuctState(SteadyState):
    pipe: Pipe = Field(description="As theory has it.")
    measured: PipeMeasured | None = None


def _predicted(case: DuctCase) -> Pipe:
    if case.power_w is None:
        raise InputError("power_w", "Give the power, or the readings and the outlet.")
    own = {name: value for name, value in case if name in PipeCase.model_fields}
    try:
        return solve_pipe(
            PipeCase.model_construct(**own, heat_flux_w_m2=case.power_w / (math.pi * case.diameter_m * case.length_m))
        )
    except InputError as error:
        raise InputError(error.field.replace("heat_flux_w_m2", "power_w"), str(error)) from error


def solve(case: DuctCase) -> tuple[SteadyState, Scene]:
    if (case.outlet_c is None) != (case.readings_c is None):
        raise InputError("outlet_c", "Give the outlet and the wall’s readings together, or neither.")
    positions = thermocouple_places(case.length_m, len(case.readings_c or ()) or THERMOCOUPLES)
    if case.readings_c and case.outlet_c is not None:
        if not min(case.inlet_c, *case.readings_c) <= case.outlet_c <= max(case.inlet_c, *case.readings_c):
            raise InputError(
                "outlet_c",
                "The stream cannot leave beyond the wall’s own temperature. Check the outlet and the readings.",
            )
        theory, measured = measure_pipe(
            case, case.mass_flow_kg_s, case.inlet_c, case.outlet_c, fmean(case.readings_c), case.power_w
        )
    else:
        theory, measured = _predicted(case), None
    meters, walls = (
        thermocouples(positions),
        case.readings_c or np.interp(positions, theory.profile.positions_m, theory.profile.wall_c).tolist(),
    )
    reading = {meter.key: celsius for meter, celsius in zip(meters, walls, strict=True)} | {
        "ambient_c": case.inlet_c,
        "outlet_c": theory.outlet_c,
    }
    duct = Duct.model_construct(diameter_m=case.diameter_m, length_m=case.length_m)
    return steady_state(Scene(duct, meters, reading), DuctState, pipe=theory, measured=measured)


_DUCT = {"diameter_m": "28", "length_m": "400", "mass_flow_kg_s": "8.4", "inlet_c": "24"}

STEADY = SteadyView(
    DuctCase,
    solve,
    fields=[
        FormField("diameter_m", "Bore", "mm"),
        FormField("length_m", "Heated length", "mm"),
        FormField("mass_flow_kg_s", "Flow of air", "g/s"),
        FormField("inlet_c", "Inlet", "°C"),
        FormField("outlet_c", "Outlet", "°C", hint="With the readings"),
        fields.POWER,
        READINGS,
        fields.PIPE_CORRELATION,
    ],
    presets={
        "A run on the bench": _DUCT
        | {"outlet_c": "34.9", "power_w": "121", "readings_c": "66.8; 77.4; 83.0; 85.4; 81.9"},
        "Predict from the heat": _DUCT | {"power_w": "90"},
    },
    result=DuctState,
)
