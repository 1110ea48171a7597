"""Steady runs on a heated pipe: h from the heat that the stream took, and a power of Re through them all."""

import math

from pydantic import Field

from app.analysis._plausible import ImpossibleError, objection
from app.analysis.case import PipeRig
from app.analysis.dataset import Dataset
from app.analysis.estimates import Errors, Estimate, Uncertain, estimate, nominal
from app.analysis.measuring import Instruments
from app.analysis.steady import Fit, _fit
from app.errors import InputError
from app.physics.base import Output
from app.physics.fluids import properties_at
from app.physics.notation import plain
from app.physics.pipe import Pipe, PipeStream
from app.physics.pipe_readings import _orifice_flow_kg_s, measure_pipe
from app.physics.working import Working


class PipeRun(Output):
    label: str
    mass_flow_kg_s: float
    heat_w: Estimate = Field(description="That the stream took.")
    share_of_power: float | None
    h_w_m2k: Estimate = Field(description="On the difference between the mean wall and the mean of inlet and outlet.")
    reynolds: Estimate
    nusselt: Estimate
    positions_m: list[float] | None
    temperatures_c: list[float] = Field(description="Of the wall.")
    worked: Pipe = Field(description="As theory has it, for the same heat.")


def _flow_kg_s(instruments: Instruments, rig: PipeRig, rows: Dataset, inlet_c: float) -> float:
    case, means = instruments.case, {role: float(own.mean()) for role, own in rows.others.items()}
    density = properties_at(case.fluid, inlet_c, case.pressure_pa).density_kg_m3
    if "flow" in means:
        return means["flow"]
    if "manometer" in means and rig.orifice_m:
        return _orifice_flow_kg_s(rig.orifice_m, rig.discharge, max(means["manometer"], 0), density)
    if "velocity" in means:
        return density * means["velocity"] * math.pi * rig.diameter_m**2 / 4
    if "manometer" in means and not rig.mass_flow_kg_s:
        raise InputError("pipe.orifice_m", "Give the orifice’s diameter, to get the flow from the manometer.")
    if not rig.mass_flow_kg_s:
        raise InputError(
            "pipe.mass_flow_kg_s", "Give the flow, or say which column holds it, the speed or a manometer."
        )
    return rig.mass_flow_kg_s


def analyse_pipe(instruments: Instruments, rig: PipeRig, label: str, rows: Dataset, work: Working) -> PipeRun:
    case, limits, moment = instruments.case, instruments.limits, instruments.moment(label, rows)
    inlet, outlet = (
        instruments.thermometer(f"{role} thermometer", float(rows.others[role].mean())) for role in ("inlet", "outlet")
    )
    stream = PipeStream(
        diameter_m=rig.diameter_m, length_m=rig.length_m, fluid=case.fluid, pressure_pa=case.pressure_pa
    )
    power_w = None if moment.heat_w is None else nominal(moment.heat_w)
    try:
        if not 1e-9 <= (flow := _flow_kg_s(instruments, rig, rows, nominal(inlet))) <= 1e5:
            raise InputError("flow", "The flow must be above zero, and under 100 tonnes a second.")
        theory, found = measure_pipe(stream, flow, nominal(inlet), nominal(outlet), nominal(moment.mean_c), power_w)
    except InputError as error:
        if error.field.startswith("pipe."):
            raise
        raise ImpossibleError("columns", f"{label}: {error}") from error
    if reason := objection(found.h_w_m2k, theory.h_w_m2k, case.fluid):
        raise ImpossibleError(
            "columns", f"{label} {reason}. Check the flow’s unit, the pipe’s size and the wall’s columns."
        )
    if (found.share_of_power or 0) > 1.1:
        work.warn(
            "energy_imbalance",
            f"{label}: the stream took {plain(found.share_of_power or 0)} times the heater’s power, so the flow or "
            "the outlet reads too high, and h with it.",
        )
    work.warnings += theory.warnings

    def share(value: Uncertain) -> Uncertain:
        return value / nominal(value)

    per_flow = instruments.relative("flow meter", 1.0, limits.flow)
    bore = instruments.relative("diameter", 1.0, limits.diameter_m / rig.diameter_m)
    heat = per_flow * share(outlet - inlet)
    nusselt = (
        heat
        / share(moment.mean_c - (inlet + outlet) / 2)
        / instruments.relative("length", 1.0, limits.length_m / rig.length_m)
    )
    return PipeRun(
        label=label,
        mass_flow_kg_s=flow,
        heat_w=estimate(found.heat_w * heat),
        share_of_power=found.share_of_power,
        h_w_m2k=estimate(found.h_w_m2k * nusselt / bore),
        reynolds=estimate(theory.reynolds * per_flow / bore),
        nusselt=estimate(found.nusselt * nusselt),
        positions_m=rows.positions_m,
        temperatures_c=list(map(nominal, moment.surfaces_c)),
        worked=theory,
    )


def fit_pipe(runs: list[PipeRun], work: Working) -> Fit | None:
    """Nu = c·Reⁿ, through the turbulent runs. Each run's error is taken as its own."""
    errors = Errors()
    points = [
        (
            run.reynolds.value,
            run.nusselt.value + errors.another(run.nusselt.largest_source or "", run.nusselt.uncertainty),
        )
        for run in runs
        if run.worked.regime == "turbulent"
    ]
    return _fit(points, work, "Re", (0.3, 1.3))
