"""h from a cooling or warming curve, by treating the body as one lump: C·dT/dt = P − h·A·(T − T∞)."""

from itertools import pairwise
from typing import Literal

import numpy as np
from pydantic import Field

from app.analysis.dataset import Dataset
from app.analysis.estimates import Estimate, estimate, nominal
from app.analysis.measuring import Instruments
from app.analysis.theory import theory_at
from app.physics.base import Array, Output
from app.physics.materials import MATERIALS
from app.physics.notation import plain
from app.physics.validity import check_properties
from app.physics.working import Working

LARGEST_BIOT = 0.1
LEAST_RISE_K = 3.0
_BANDS = 10


class LumpedPoint(Output):
    phase: Literal["heated", "free"] = Field(description="With the heater on, or left to return to the ambient.")
    time_s: float
    surface_c: float
    h_w_m2k: Estimate
    h_convection_w_m2k: Estimate
    h_predicted_w_m2k: Estimate


class Lumped(Output):
    heat_capacity_j_k: float
    points: list[LumpedPoint]
    biot: float | None = Field(description="With the largest h. Null if the material is not known.")
    biot_met: bool | None


def _bands(rises_k: Array) -> list[tuple[Literal["heated", "free"], int, int]]:
    """First and last rows of each band of temperature on the way to the peak, and on the way back."""
    padded = np.pad(np.abs(rises_k), 1, mode="edge")
    size = np.median([padded[:-2], padded[1:-1], padded[2:]], axis=0)  # so that one typo is not the peak
    peak = float(size.max())
    if peak < 2 * LEAST_RISE_K:
        return []
    bands: list[tuple[Literal["heated", "free"], int, int]] = []
    if size[0] < 0.6 * peak:
        start = int(np.argmax(size >= max(size[0], 0.15 * peak)))
        edges = np.unique(np.searchsorted(np.maximum.accumulate(size), np.linspace(size[start], 0.9 * peak, _BANDS)))
        bands += [("heated", low, high) for low, high in pairwise(edges.tolist())]
    start = int(np.flatnonzero(size >= 0.95 * peak)[-1])
    falling = np.minimum.accumulate(size[start:])
    if falling[-1] < 0.8 * peak:
        levels = np.geomspace(falling[0], max(falling[-1], 0.05 * peak, LEAST_RISE_K), _BANDS + 1)
        edges = start + np.unique(np.minimum(np.searchsorted(-falling, -levels), len(falling) - 1))
        bands += [("free", low, high) for low, high in pairwise(edges.tolist())]
    return bands


def analyse_curve(instruments: Instruments, data: Dataset, rises_k: Array, work: Working) -> Lumped | None:
    bands, capacity, times = _bands(rises_k), instruments.capacity_j_k(), data.others["time"]
    if bands and capacity is None:
        work.warn(
            "no_heat_capacity", "The log has a warming or cooling curve. Give the body's material to get h from it."
        )
    points: list[LumpedPoint] = []
    for index, (phase, first, last) in enumerate(bands if capacity else []):
        rows = slice(first, last + 1)
        span, moment = (
            times[rows] - times[first],
            instruments.moment(f"The stretch from {times[first]:g} s", data.select(rows)),
        )
        # A typed power is the heater's while it was on; only a logged one says anything about the way back.
        heat = moment.heat_w if phase == "heated" or data.power_w is not None else 0.0
        if heat is None or not span[-1] or abs(np.mean(rises_k[rows])) < 1:
            continue
        temperatures = data.surfaces_c[:, rows].mean(axis=0)
        slope, intercept = np.polyfit(span, temperatures, 1)
        scatter = np.std(temperatures - intercept - slope * span) / np.std(span) / np.sqrt(max(len(span) - 2, 1))
        rate = float(slope) + instruments.errors.of("scatter of the log", float(scatter), index)
        theory = theory_at(instruments, moment)
        if not points:
            check_properties(theory.case, nominal(moment.mean_c - theory.difference_k / 2), work)
        h = (heat - capacity * rate) / (instruments.area_m2 * theory.difference_k)
        points.append(
            LumpedPoint(
                phase=phase,
                time_s=times[rows].mean(),
                surface_c=nominal(moment.mean_c),
                h_w_m2k=estimate(h),
                h_convection_w_m2k=estimate(h - theory.radiation_h_w_m2k),
                h_predicted_w_m2k=estimate(theory.h_w_m2k),
            )
        )
    if not points:
        return None
    case, biot = instruments.case, None
    if case.material:
        biot = (
            max(point.h_w_m2k.value for point in points)
            * instruments.depth_m(case.wall_thickness_m)
            / MATERIALS[case.material].conductivity_w_mk
        )
        if biot > LARGEST_BIOT:
            work.warn(
                "biot_too_large",
                f"Bi = {plain(biot, 2)} is above {LARGEST_BIOT}: the body is no single lump, so these h are rough.",
            )
    return Lumped(
        heat_capacity_j_k=nominal(capacity),
        points=points,
        biot=biot,
        biot_met=None if biot is None else biot <= LARGEST_BIOT,
    )
