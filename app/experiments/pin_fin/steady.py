"""The fin at steady state: predicted from its base's temperature, and set against any readings."""

from typing import Annotated

import numpy as np
from pydantic import Field

from app.errors import InputError
from app.experiments import fields
from app.experiments.base import Scene, SteadyState, SteadyView, steady_state
from app.experiments.heated_body import MOST_READINGS, READINGS
from app.experiments.instruments import thermocouples
from app.experiments.pin_fin.rig import THERMOCOUPLES, Rod, thermocouple_places
from app.physics.base import Celsius
from app.physics.fin import Fin, FinCase, Pin, fit_fin, solve_fin
from app.readings.forms import FormField


class RodCase(FinCase):
    section: Pin
    base_c: Celsius | None = Field(None, description="Or give the readings.")  # type: ignore[assignment]
    readings_c: Annotated[list[Celsius], Field(min_length=2, max_length=MOST_READINGS)] | None = Field(
        None, description="Evenly spaced from the base to the tip."
    )


class RodState(SteadyState):
    fin: Fin = Field(description="As theory has it.")
    measured: Fin | None = Field(None, description="With the h that fits the readings best.")


def solve(case: RodCase) -> tuple[SteadyState, Scene]:
    if (case.base_c is None) == (case.readings_c is None):
        raise InputError("base_c", "Give the base’s temperature or the readings, and not both.")
    positions, measured = thermocouple_places(case.length_m, len(case.readings_c or ()) or THERMOCOUPLES), None
    if case.readings_c:
        fit = fit_fin(case, case.ambient_c, positions, case.readings_c)
        if (worst := max(map(abs, fit.residuals_k))) > max(2, 0.1 * abs(fit.base_c - case.ambient_c)):
            raise InputError(
                "readings_c",
                f"No fin has this profile: a reading is {worst:.0f} K from the best fit. Check each, and their order.",
            )
        case = case.model_copy(update={"base_c": fit.base_c})
        measured = solve_fin(case.model_copy(update={"h_w_m2k": fit.h_w_m2k, "emissivity": 0, "velocity_m_s": 0}))
    theory, meters = solve_fin(case), thermocouples(positions)
    temperatures = (
        case.readings_c or np.interp(positions, theory.profile.positions_m, theory.profile.temperatures_c).tolist()
    )
    reading = {meter.key: celsius for meter, celsius in zip(meters, temperatures, strict=True)}
    rod = Rod.model_construct(diameter_m=case.section.diameter_m, length_m=case.length_m)
    return steady_state(
        Scene(rod, meters, reading | {"ambient_c": case.ambient_c}), RodState, fin=theory, measured=measured
    )


_ROD = {"section.diameter_m": "12.7", "length_m": "150", "material": "brass", "ambient_c": "24", "emissivity": "0.3"}

STEADY = SteadyView(
    RodCase,
    solve,
    fields=[
        FormField("section.shape", "", default="pin", kind="hidden"),
        FormField("section.diameter_m", "Diameter", "mm"),
        FormField("length_m", "Length", "mm"),
        fields.METAL,
        fields.AMBIENT,
        FormField("base_c", "Base temperature", "°C", hint="This, or the readings"),
        READINGS,
        fields.VELOCITY,
        fields.EMISSIVITY,
    ],
    presets={
        "A run on the bench": _ROD | {"readings_c": "86.0; 78.2; 72.9; 69.7; 68.6"},
        "Predict, with the fan on": _ROD | {"base_c": "70", "velocity_m_s": "2"},
    },
    result=RodState,
)
