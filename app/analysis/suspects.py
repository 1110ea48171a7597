"""Why is my h off? How much of the gap between measurement and theory each usual cause could explain."""

import math
from typing import Literal

from pydantic import Field

from app.analysis.estimates import nominal
from app.analysis.measuring import Instruments
from app.physics.balance import AGREEMENT
from app.physics.base import Output, radiation_h
from app.physics.bodies import PLATES, Sphere, VerticalCylinder
from app.physics.convection import ConvectionCase
from app.physics.film import film_at
from app.physics.fluids import FLUIDS
from app.physics.notation import plain

# What an ordinary teaching rig could hide. Each is generous, so that "cannot explain it" means something.
SUPPORT_W_K = 0.02
DRAUGHT_M_S = 0.3
UNNOTICED_DRIFT_K_MIN = 0.5
USUAL_WALL_M = 0.0015
USUAL_METAL_J_M3K = 3.4e6

Cause = Literal["radiation", "end_losses", "storage", "curvature", "draughts"]


class Suspect(Output):
    cause: Cause
    watts: float = Field(description="The most that it could account for.")
    share: float = Field(description="Of the gap, up to 1.")
    basis: str


class Diagnosis(Output):
    supplied_w: float
    convection_w: float = Field(description="By the textbook correlation, which treats a vertical cylinder as a plate.")
    gap_w: float
    suspects: list[Suspect] = Field(description="The largest first.")
    explained: bool
    verdict: str


def diagnose(instruments: Instruments, case: ConvectionCase, supplied_w: float, drift_k_min: float | None) -> Diagnosis:
    """`drift_k_min` is known only for a log."""
    surface_c, area = case.surface_c or 0.0, case.body.area_m2()
    difference = surface_c - case.ambient_c
    is_tube = isinstance(case.body, VerticalCylinder) and case.correlation in (None, "popiel")
    h = film_at(case, surface_c).h_w_m2k
    book_h = film_at(case.model_copy(update={"correlation": "churchill_chu"}), surface_c).h_w_m2k if is_tube else h
    convection = book_h * area * difference
    gap = supplied_w - convection
    found = _losses(instruments, case, h, book_h) if gap * difference > 0 else []
    found.append(_storage(instruments, gap, drift_k_min))
    suspects = [
        Suspect(cause=cause, watts=watts, share=min(watts / abs(gap), 1) if gap else 0, basis=basis)
        for cause, watts, basis in sorted(found, key=lambda entry: -entry[1])
    ]
    left = abs(gap) - sum(suspect.watts for suspect in suspects)
    explained = left <= AGREEMENT * abs(convection)
    verdict = f"Convection should carry {plain(convection)} W, and you supplied {plain(supplied_w)} W. "
    if abs(gap) <= AGREEMENT * abs(convection):
        verdict += "That is within the scatter of the correlation, so there is nothing to explain."
    elif explained:
        first = suspects[0]
        verdict += f"The usual causes can explain the {plain(abs(gap))} W between them. "
        verdict += f"The largest is {first.cause.replace('_', ' ')}, which could be {100 * first.share:.0f} % of it."
    else:
        verdict += f"None of the usual causes can explain that, even all together: {plain(left)} W is left over. "
        verdict += (
            "Check how much of the power really reaches the surface (a lamp loses much as light and through its base), "
            "whether the thermometers touch it well, and the sizes and units."
            if gap * difference > 0
            else "Check the power and the sizes, and whether an enclosure warms the air round the body."
        )
    return Diagnosis(
        supplied_w=supplied_w,
        convection_w=convection,
        gap_w=gap,
        suspects=suspects,
        explained=explained,
        verdict=verdict,
    )


def _losses(instruments: Instruments, case: ConvectionCase, h: float, book_h: float) -> list[tuple[Cause, float, str]]:
    body, surface_c, given = case.body, case.surface_c or 0.0, instruments.case.emissivity
    area, rise = body.area_m2(), abs(surface_c - case.ambient_c)
    is_gas = FLUIDS[case.fluid].is_gas
    radiation = radiation_h((1.0 if given is None else given) * is_gas, surface_c, case.ambient_c)
    if isinstance(body, Sphere):
        bare_m2, parts = 0.0, "a stem"
    elif isinstance(body, PLATES):
        bare_m2, parts = area, "a bare back, a support"
    else:
        bare_m2, parts = math.pi * body.diameter_m**2 / 2, "two bare ends, a support"
    speed = DRAUGHT_M_S if is_gas else DRAUGHT_M_S / 10
    stirred = film_at(case.model_copy(update={"velocity_m_s": case.velocity_m_s + speed}), surface_c).h_w_m2k
    found: list[tuple[Cause, float, str]] = [
        (
            "radiation",
            radiation * area * rise,
            "If the surface is black." if given is None else f"With your emissivity of {given:g}.",
        ),
        (
            "end_losses",
            (SUPPORT_W_K + (h + radiation) * bare_m2) * rise,
            f"Through {parts} and leads (taken as {SUPPORT_W_K} W/K).",
        ),
        ("draughts", (stirred - h) * area * rise, f"With an unnoticed stream of {speed:g} m/s."),
    ]
    if h > book_h:
        found.append(("curvature", (h - book_h) * area * rise, "A slender tube loses more than a plate (Popiel)."))
    return found


def _storage(instruments: Instruments, gap_w: float, drift_k_min: float | None) -> tuple[Cause, float, str]:
    known = instruments.capacity_j_k()
    capacity = (
        nominal(known) if known else USUAL_METAL_J_M3K * instruments.depth_m(USUAL_WALL_M) * instruments.body.area_m2()
    )
    body = f"{plain(capacity)} J/K" + ("" if known else f" (a {1e3 * USUAL_WALL_M:g} mm metal wall)")
    if drift_k_min is None:
        way = "warming" if gap_w > 0 else "cooling"
        return (
            "storage",
            capacity * UNNOTICED_DRIFT_K_MIN / 60,
            f"If {body} was still {way} at {UNNOTICED_DRIFT_K_MIN} K/min.",
        )
    watts = capacity * abs(drift_k_min) / 60 if drift_k_min * gap_w > 0 else 0.0
    return "storage", watts, f"With {body} drifting at {plain(drift_k_min, 2)} K/min, as logged."
