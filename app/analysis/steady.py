"""Steady runs on a body: h, Nu and Ra for each, and a power law through them all."""

import math
from statistics import fmean

from pydantic import Field
from uncertainties import umath

from app.analysis._plausible import objection_for, refuse_or_warn
from app.analysis.dataset import Dataset
from app.analysis.estimates import Estimate, Uncertain, estimate, nominal
from app.analysis.measuring import Instruments, Moment
from app.analysis.suspects import Diagnosis, diagnose
from app.analysis.theory import LEAST_DIFFERENCE_K, theory_at
from app.errors import InputError
from app.physics.base import Output
from app.physics.convection import Convection, solve_convection
from app.physics.correlations import Flow
from app.physics.notation import plain
from app.physics.working import SILENT, Working

_LEAST_SPAN = 1.5


class LocalPoint(Output):
    name: str
    position_m: float | None
    temperature_c: float
    h_w_m2k: Estimate | None = Field(description="Taking the heat flux as even.")


class BodyRun(Output):
    label: str
    heat_w: Estimate
    surface_c: Estimate
    ambient_c: float
    h_w_m2k: Estimate = Field(description="From Newton's law.")
    h_convection_w_m2k: Estimate | None = Field(
        description="Less radiation, if the emissivity was given. Null if that would leave nothing."
    )
    h_predicted_w_m2k: Estimate
    rayleigh: Estimate
    nusselt: Estimate | None = Field(description="From h_convection_w_m2k.")
    local: list[LocalPoint]
    diagnosis: Diagnosis


class Fit(Output):
    """Nu = c·Raⁿ by least squares in the logarithms. The intervals are 95 %, from the scatter, and need three runs."""

    c: Estimate
    n: Estimate
    c_interval: list[float] | None
    n_interval: list[float] | None


class Curve(Output):
    name: str
    rayleigh: list[float]
    nusselt: list[float]


class SteadyRuns(Output):
    runs: list[BodyRun]
    fit: Fit | None
    correlations: list[Curve]
    worked: Convection = Field(description="The first run, step by step.")


def analyse_runs(
    instruments: Instruments, data: Dataset, moments: list[Moment], drifts: list[float] | None, work: Working
) -> SteadyRuns:
    runs: list[BodyRun] = []
    points, worked, refused = [], [], []
    for index, moment in enumerate(moments):
        if moment.heat_w is None:
            raise InputError("power_w", "Give the power, or say which columns hold the voltage and the current.")
        names = moment.names or data.names
        theory, flux = theory_at(instruments, moment), moment.heat_w / instruments.area_m2
        h = flux / theory.difference_k
        if reason := objection_for(nominal(h), theory.case):
            advice = (
                "The surface is on the wrong side of the ambient for that power. Are their columns swapped?"
                if nominal(h) < 0
                else "Check the units of the power and the sizes, which column is the surface, and the fluid and its "
                "speed."
            )
            refused.append(f"{moment.label} (“{names[0]}”) {reason}. {advice}")
            continue
        h_convection = h - theory.radiation_h_w_m2k
        nusselt = h_convection / theory.k_over_length
        share = instruments.case.efficiency or 1.0
        supply = {"power_w": nominal(moment.heat_w) / share, "efficiency": share}
        worked.append(solve_convection(theory.case.model_copy(update=supply)))
        said = {"energy_imbalance"} | {one.code for one in work.warnings} & {"properties_unlike_fluid"}
        work.warnings += [warning for warning in worked[-1].warnings if warning.code not in said and not runs]
        if not (is_left := nominal(h_convection) > 0):
            work.warn(
                "radiation_exceeds_h",
                f"{moment.label}: with this emissivity, radiation alone would take more than the power. Is it too "
                "high?",
            )
        if nominal(nusselt) > 0 and nominal(theory.rayleigh) > 0 and not moment.velocity_m_s:
            points.append((theory.rayleigh, nusselt))
        positions: list[float | None] = [*moment.positions_m] if moment.positions_m else [None] * len(names)
        rises = [celsius - moment.ambient_c for celsius in moment.surfaces_c]
        local = [
            LocalPoint(
                name=name,
                position_m=position,
                temperature_c=nominal(celsius),
                h_w_m2k=estimate(flux / rise)
                if nominal(rise) * nominal(theory.difference_k) > 0 and abs(nominal(rise)) >= LEAST_DIFFERENCE_K
                else None,
            )
            for name, position, celsius, rise in zip(names, positions, moment.surfaces_c, rises, strict=True)
        ]
        runs.append(
            BodyRun(
                label=moment.label,
                heat_w=estimate(moment.heat_w),
                surface_c=estimate(moment.mean_c),
                ambient_c=nominal(moment.ambient_c),
                h_w_m2k=estimate(h),
                h_convection_w_m2k=estimate(h_convection) if is_left else None,
                h_predicted_w_m2k=estimate(theory.h_w_m2k),
                rayleigh=estimate(theory.rayleigh),
                nusselt=estimate(nusselt) if is_left else None,
                local=local,
                diagnosis=diagnose(instruments, theory.case, nominal(moment.heat_w), drifts[index] if drifts else None),
            )
        )
    refuse_or_warn(refused, bool(runs), work)
    return SteadyRuns(runs=runs, fit=_fit(points, work), correlations=_curves(instruments, worked), worked=worked[0])


def _fit(
    points: list[tuple[Uncertain, Uncertain]], work: Working, of: str = "Ra", powers: tuple[float, float] = (0.05, 0.6)
) -> Fit | None:
    from scipy.special import stdtrit

    if len(points) < 2:
        return None
    xs, ys = ([umath.log(point[axis]) for point in points] for axis in (0, 1))
    span = math.exp(max(map(nominal, xs)) - min(map(nominal, xs)))
    if span < 3:
        outcome = "poorly fixed" if span >= _LEAST_SPAN else "not given"
        work.warn(
            "narrow_range", f"{of} varies only by a factor of {plain(span)}, so C and n are {outcome}. Widen its range."
        )
    if span < _LEAST_SPAN:
        return None
    mean_x, mean_y = sum(xs) / len(xs), sum(ys) / len(ys)
    spread = sum((x - mean_x) * (x - mean_x) for x in xs)
    n = sum((x - mean_x) * (y - mean_y) for x, y in zip(xs, ys, strict=True)) / spread
    log_c = mean_y - n * mean_x
    if not powers[0] < nominal(n) < powers[1]:
        work.warn(
            "impossible_fit",
            f"No law of convection has the slope that these runs give against {of}, so C and n are not given. Look "
            "for a run that was not steady, or widen the range.",
        )
        return None
    c_interval = n_interval = None
    if freedom := len(points) - 2:
        scatter = math.sqrt(sum(nominal(y - log_c - n * x) ** 2 for x, y in zip(xs, ys, strict=True)) / freedom)
        n_reach = float(stdtrit(freedom, 0.975)) * scatter / math.sqrt(nominal(spread))
        c_reach = min(n_reach * math.sqrt(fmean(nominal(x) ** 2 for x in xs)), 400)
        n_interval = [nominal(n) - n_reach, nominal(n) + n_reach]
        c_interval = [math.exp(nominal(log_c) - c_reach), math.exp(nominal(log_c) + c_reach)]
    return Fit(c=estimate(umath.exp(log_c)), n=estimate(n), c_interval=c_interval, n_interval=n_interval)


def _curves(instruments: Instruments, worked: list[Convection]) -> list[Curve]:
    """Each of the shape's correlations, a little beyond the runs' Ra on either side, where it holds."""
    body, measured = instruments.body, [max(result.rayleigh, 1e-6) for result in worked]
    low, high = min(measured) / 4, max(measured) * 4
    flows = [
        Flow(worked[0].prandtl, low * (high / low) ** (step / 20), slenderness=body.scale_m / body.stream_scale_m)
        for step in range(21)
    ]
    curves = []
    for correlation in body.natural:
        if len(valid := [flow for flow in flows if not correlation.breaches(flow)]) > 1:
            nusselts = [correlation.nusselt(flow, SILENT) for flow in valid]
            curves.append(Curve(name=correlation.name, rayleigh=[flow.rayleigh for flow in valid], nusselt=nusselts))
    return curves
