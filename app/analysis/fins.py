"""Steady runs on a fin: the h whose profile fits the thermocouples best."""

import math

import numpy as np
from pydantic import Field

from app.analysis._plausible import ImpossibleError, objection_for
from app.analysis.dataset import Dataset
from app.analysis.estimates import Estimate, estimate, nominal
from app.analysis.measuring import Instruments
from app.errors import InputError
from app.physics.base import Output
from app.physics.bodies import HorizontalCylinder
from app.physics.convection import ConvectionCase, solve_convection
from app.physics.film import Conditions
from app.physics.fin import Fin, FinCase, FinShape, Pin, fit_fin, solve_fin
from app.physics.notation import plain
from app.physics.working import Working
from app.readings.faults import validated


class FinRun(Output):
    label: str
    h_w_m2k: Estimate = Field(description="Convection and radiation together, taken as even along the fin.")
    h_predicted_w_m2k: float | None = Field(description="For a level pin, with radiation if the emissivity was given.")
    positions_m: list[float] = Field(description="From the base.")
    temperatures_c: list[float]
    residuals_k: list[float]
    rms_k: float
    worked: Fin = Field(description="With the fitted h and base.")


def analyse_fin(instruments: Instruments, fin: FinShape, label: str, rows: Dataset, work: Working) -> FinRun:
    case, limits, moment = instruments.case, instruments.limits, instruments.moment(label, rows)
    if not rows.positions_m:
        raise InputError("columns", "Give each thermocouple’s position along the fin, or say which column holds them.")
    ambient_c, celsius, places = nominal(moment.ambient_c), list(map(nominal, moment.surfaces_c)), rows.positions_m
    if len(set(places)) < 2 or min(places) < 0 or max(places) > 1.02 * fin.length_m:
        raise InputError(
            "fin.length_m",
            f"Two or more positions are needed within this length. The table’s run from {plain(1e3 * min(places))} "
            f"to {plain(1e3 * max(places))} mm.",
        )
    if abs(celsius[np.argmax(places)] - ambient_c) > abs(celsius[np.argmin(places)] - ambient_c):
        places = [max(fin.length_m - place, 0) for place in places]
        work.warn("measured_from_tip", "The far end is the hot one, so the positions were taken to be from the tip.")
    try:
        fit, shifted = (fit_fin(fin, ambient_c + shift, places, celsius, limits.temperature_k) for shift in (0, 0.05))
    except InputError as error:
        if error.field != "readings_c":
            raise InputError(f"fin.{error.field}", str(error)) from error
        raise ImpossibleError("columns", f"{label}: {error}") from error
    perimeter, section = fin.section.sizes()
    thickness_m = 4 * section / perimeter
    h = fit.h_w_m2k + instruments.errors.another("surface thermocouples", fit.uncertainty_w_m2k)
    h += (shifted.h_w_m2k - fit.h_w_m2k) / 0.05 * ((moment.ambient_c or ambient_c) - ambient_c)
    h = instruments.relative(
        "diameter", instruments.relative("conductivity", h, limits.conductivity), limits.diameter_m / thickness_m
    )

    body = HorizontalCylinder(
        shape="horizontal_cylinder", diameter_m=min(max(thickness_m, 1e-4), 10), length_m=fin.length_m
    )
    state = {
        "body": body,
        "ambient_c": ambient_c,
        "surface_c": nominal(moment.mean_c),
        "velocity_m_s": moment.velocity_m_s,
    }
    conditions = {name: getattr(case, name) for name in Conditions.model_fields} | {"correlation": None}
    around = validated(ConvectionCase, conditions | state | {"emissivity": case.emissivity or 0.0}, "")
    if reason := objection_for(fit.h_w_m2k, around):
        raise ImpossibleError(
            "columns", f"{label} {reason}. Check the unit of the positions, the fin’s size and its conductivity."
        )
    theory = solve_convection(around)
    predicted = (theory.convection_w + theory.radiation_w) / theory.area_m2 / (theory.surface_c - ambient_c or math.inf)
    worked = solve_fin(
        validated(FinCase, dict(fin) | {"base_c": fit.base_c, "ambient_c": ambient_c, "h_w_m2k": fit.h_w_m2k}, "")
    )
    work.warnings += worked.warnings
    rms_k = math.hypot(*fit.residuals_k) / math.sqrt(len(places))
    if rms_k > max(3 * limits.temperature_k, 0.03 * abs(fit.base_c - ambient_c)):
        worst = rows.names[int(np.argmax(np.abs(fit.residuals_k)))]
        work.warn(
            "poor_fit",
            f"{label}: the readings lie {plain(rms_k, 2)} K from the fitted profile, and “{worst}” furthest.",
        )
    if fit.uncertainty_w_m2k > 0.5 * fit.h_w_m2k:
        work.warn("narrow_range", f"{label}: the fin cools too little beside the thermometers’ error to fix h well.")
    return FinRun(
        label=label,
        h_w_m2k=estimate(h),
        h_predicted_w_m2k=predicted if isinstance(fin.section, Pin) else None,
        positions_m=places,
        temperatures_c=celsius,
        residuals_k=fit.residuals_k,
        rms_k=rms_k,
        worked=worked,
    )
