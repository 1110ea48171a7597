"""h from a cooling or warming curve, by treating the body as one lump: C·dT/dt = P − h·A·(T − T∞)."""

import math
from dataclasses import replace

import numpy as np
from pydantic import Field

from app.analysis._balance import Balance, Series, fit_balance, rough_rate
from app.analysis._plausible import objection_for
from app.analysis._series import binned, resolution, smoothed
from app.analysis._stretches import LEAST_RISE_K as LEAST_RISE_K
from app.analysis._stretches import Phase, stretches_of
from app.analysis.dataset import Dataset
from app.analysis.estimates import Estimate, Uncertain, estimate, nominal
from app.analysis.measuring import Instruments
from app.analysis.roles import LEAST_LOGGED_ROWS
from app.analysis.theory import Theory, theory_at
from app.physics.base import Array, Output
from app.physics.materials import MATERIALS
from app.physics.notation import plain
from app.physics.validity import check_properties
from app.physics.working import Working

LARGEST_BIOT = 0.1
_BANDS = 10
_POOR, _USELESS = 0.02, 0.08  # the residuals' rms, as a share of the curve's range


class LumpedPoint(Output):
    phase: Phase = Field(description="With the heater on, or left to return to the ambient.")
    time_s: float
    surface_c: float
    h_w_m2k: Estimate
    h_convection_w_m2k: Estimate | None = Field(description="Null if the radiation alone would be more than h.")
    h_predicted_w_m2k: Estimate


class FittedStretch(Output):
    """The readings are medians over up to 240 equal lengths of time."""

    phase: Phase
    times_s: list[float]
    measured_c: list[float]
    fitted_c: list[float]
    used: list[bool] = Field(description="False for a reading so far from the curve that it did not count.")
    rms_k: float
    exponent: float = Field(description="Of the temperature difference, in h. 0 unless the curve clearly shows one.")


class Lumped(Output):
    """The leading values are at the median temperature of the first stretch, which is the free one if there is one."""

    heat_capacity_j_k: float
    points: list[LumpedPoint] = Field(description="The fitted h at ten temperatures of each stretch.")
    biot: float | None = Field(description="With the largest h. Null if the material is not known.")
    biot_met: bool | None
    name: str = ""
    h_w_m2k: Estimate | None = None
    time_constant_s: Estimate | None = None
    middle: LumpedPoint | None = Field(None, description="Where those two are taken.")
    stretches: list[FittedStretch] = []


def _name_of(data: Dataset) -> str:
    return data.names[0] + (f" and {len(data.names) - 1} more" if len(data.names) > 1 else "")


class _Curve:
    def __init__(self, instruments: Instruments, data: Dataset, rises_k: Array, work: Working) -> None:
        self.instruments, self.work, self.name = instruments, work, _name_of(data)
        self.times, self.surface = data.others["time"], data.surfaces_c.mean(axis=0)
        self.data = replace(data, others=data.others | {"ambient": smoothed(self.times, self.surface - rises_k)})
        self.capacity, self.step_k = instruments.capacity_j_k(), resolution(data.surfaces_c[0])
        typed, logged = instruments.case.power_w, data.power_w
        self.power_w = np.full(len(self.times), typed or 0.0) if logged is None else logged
        # A typed power is the heater's while it was on; only a logged one says when that was.
        self.is_power_logged = logged is not None and not data.is_power_held

    def series(self, phase: Phase, from_s: float, to_s: float) -> Series:
        rows = (self.times >= from_s) & (self.times <= to_s)
        per_watt = self.instruments.case.efficiency / nominal(self.capacity or 1.0) * (phase == "heated")
        columns = self.times, self.surface, self.data.others["ambient"], per_watt * self.power_w
        return Series(*binned(*(column[rows] for column in columns)))

    def stretches(self) -> dict[Phase, tuple[float, float]]:
        rises = self.surface - self.data.others["ambient"]
        return stretches_of(
            *binned(self.times, rises, self.power_w), step_k=self.step_k, is_power_logged=self.is_power_logged
        )

    def fit(self, phase: Phase, series: Series) -> Balance | None:
        where = f"“{self.name}” from {series.times_s[0]:.0f} to {series.times_s[-1]:.0f} s"
        advice = "Choose the stretch in which the body was left alone, and check the ambient and the power."
        if not 1e-12 < rough_rate(series) < 1e6:
            self.work.warn("impossible_h", f"{where} would give an h below zero, so none is shown. {advice}")
            return None
        fit = fit_balance(series, self.step_k)
        misfit = (_rms(series, fit) - self.step_k / 2) / max(float(np.ptp(fit.fitted_c)), 1e-9)
        if misfit > _USELESS or fit.used.mean() < 0.6:
            self.work.warn("poor_fit", f"{where} is not the curve of one lump, so it gives no h. {advice}")
            return None
        if misfit > _POOR:
            self.work.warn("poor_fit", f"{where} strays from the fitted curve: see the residuals. {advice}")
        elif not -0.2 < fit.power < 0.6:
            self.work.warn(
                "poor_fit",
                f"In {where}, h changes with the temperature more than convection can explain. Is the ambient right? "
                "Evaporation does this too.",
            )
        if (strays := series.times_s[~fit.used & (np.abs(series.surface_c - fit.fitted_c) > 1)]).size:
            self.work.warn(
                "stray_readings",
                f"In “{self.name}”, readings far from the curve did not count, the first at {strays[0]:.0f} s.",
            )
        return fit

    def points(self, phase: Phase, series: Series, fit: Balance) -> list[tuple[LumpedPoint, Uncertain, Theory]]:
        """At the middle, and then in each band; with the fitted rate and the theory there."""
        from uncertainties import umath

        sizes, instruments = np.abs(fit.fitted_c - series.ambient_c), self.instruments
        scatter = [instruments.errors.another("scatter of the log") for _ in range(2)]
        edges = np.geomspace(max(sizes[0], 0.2), max(sizes[-1], 0.05 * sizes[0], 0.2), _BANDS + 1)
        found = []
        for level in [fit.reference_k, *np.sqrt(edges[1:] * edges[:-1])]:
            place = int(np.argmin(np.abs(np.maximum(sizes, 0.1) - level) + 1e9 * (sizes < 0.1)))
            row = self.data.select([min(int(np.searchsorted(self.times, series.times_s[place])), len(self.times) - 1)])
            row.surfaces_c += fit.fitted_c[place] - row.surfaces_c.mean()
            moment = instruments.moment(f"“{self.name}” at {series.times_s[place]:.0f} s", row)
            theory = theory_at(instruments, moment)
            heating = (moment.heat_w or 1.0) / (self.capacity or 1.0) if phase == "heated" else 1.0
            errors = [*scatter, theory.difference_k - nominal(theory.difference_k), heating / nominal(heating) - 1]
            log_size = math.log(max(sizes[place] / fit.reference_k, 0.02))
            slopes = (fit.slopes[0] + log_size * fit.slopes[1]).tolist()
            rate = fit.rate_per_s * umath.exp(
                fit.power * log_size + sum(a * b for a, b in zip(slopes, errors, strict=True))
            )
            h = rate * self.capacity / instruments.area_m2
            left = h - theory.radiation_h_w_m2k
            point = LumpedPoint(
                phase=phase,
                time_s=series.times_s[place],
                surface_c=fit.fitted_c[place],
                h_w_m2k=estimate(h),
                h_convection_w_m2k=estimate(left) if nominal(left) > 0 else None,
                h_predicted_w_m2k=estimate(theory.h_w_m2k),
            )
            found.append((point, rate, theory))
        return found


def _rms(series: Series, fit: Balance) -> float:
    return math.sqrt(np.square(series.surface_c - fit.fitted_c)[fit.used].mean())


def analyse_curve(instruments: Instruments, data: Dataset, rises_k: Array, work: Working) -> Lumped | None:
    return _analysed(_Curve(instruments, data, rises_k, work))


def _analysed(curve: _Curve) -> Lumped | None:
    work, case, found, stretches = curve.work, curve.instruments.case, [], []
    for phase, span in curve.stretches().items():
        series = curve.series(phase, *span)
        if len(series.times_s) < LEAST_LOGGED_ROWS - 1:
            continue
        if curve.capacity is None:
            fit = curve.fit(phase, series) if phase == "free" else None
            constant = f", with a time constant of {plain(1 / fit.rate_per_s)} s" if fit else ""
            work.warn(
                "no_heat_capacity",
                f"“{curve.name}” has a warming or cooling curve{constant}. Give the body's material to get h from it.",
            )
            return None
        if not (fit := curve.fit(phase, series)):
            continue
        points = curve.points(phase, series, fit)
        if reasons := [
            reason for point, _, theory in points if (reason := objection_for(point.h_w_m2k.value, theory.case))
        ]:
            work.warn(
                "impossible_h",
                f"“{curve.name}” from {span[0]:.0f} to {span[1]:.0f} s {reasons[0]}, so none is shown. Check the "
                "unit of the time, the body’s size and heat capacity, and the fluid and its speed.",
            )
            continue
        found.append(points)
        stretches.append(
            FittedStretch(
                phase=phase,
                times_s=series.times_s.tolist(),
                measured_c=series.surface_c.tolist(),
                fitted_c=fit.fitted_c.tolist(),
                used=fit.used.tolist(),
                rms_k=_rms(series, fit),
                exponent=fit.power,
            )
        )
    if not found:
        return None
    (middle, rate, theory), biot = found[0][0], None
    check_properties(theory.case, middle.surface_c - nominal(theory.difference_k) / 2, work)
    bands = sorted(
        {point.time_s: point for points in found for point, _, _ in points[1:]}.values(), key=lambda point: point.time_s
    )
    if not all(point.h_convection_w_m2k for point in bands):
        work.warn(
            "radiation_exceeds_h",
            f"With this emissivity “{curve.name}” would radiate more than all that it lost. Is it too high?",
        )
    if case.material:
        depth_m = curve.instruments.depth_m(case.wall_thickness_m)
        biot = max(point.h_w_m2k.value for point in bands) * depth_m / MATERIALS[case.material].conductivity_w_mk
        if biot > LARGEST_BIOT:
            work.warn(
                "biot_too_large",
                f"Bi = {plain(biot, 2)} is above {LARGEST_BIOT}: the body is no single lump, so these h are rough.",
            )
    return Lumped(
        heat_capacity_j_k=nominal(curve.capacity),
        points=bands,
        biot=biot,
        biot_met=None if biot is None else biot <= LARGEST_BIOT,
        name=curve.name,
        h_w_m2k=middle.h_w_m2k,
        time_constant_s=estimate(1 / rate),
        middle=middle,
        stretches=stretches,
    )
