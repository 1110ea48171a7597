"""Steady runs on a slab or a window: each layer's resistance and conductivity."""

import math
from itertools import accumulate, pairwise
from statistics import fmean

from pydantic import Field

from app.analysis.case import SlabRig
from app.analysis.dataset import Dataset
from app.analysis.estimates import Estimate, Uncertain, estimate, nominal
from app.analysis.measuring import Instruments
from app.errors import InputError
from app.physics.base import Output
from app.physics.materials import MATERIALS
from app.physics.notation import plain
from app.physics.slab import Slab, SlabCase, solve_slab
from app.physics.working import Working
from app.readings.faults import validated


class LayerResult(Output):
    """The first two are null where the temperature does not fall across it."""

    name: str
    resistance_k_w: Estimate | None
    conductivity_w_mk: Estimate | None
    handbook_w_mk: float | None


class SlabRun(Output):
    label: str
    heat_w: Estimate = Field(description="Through one stack.")
    layers: list[LayerResult]
    total: LayerResult
    u_w_m2k: Estimate | None = Field(description="From room to room, if both were measured.")
    worked: Slab


def _faces(
    instruments: Instruments, rig: SlabRig, data: Dataset, temperatures: list[Uncertain], work: Working
) -> list[Uncertain]:
    """Hot side first. Thermocouples at one position, as on the two sides of a heater, are averaged."""
    places = data.positions_m or range(len(temperatures))
    depths = [*accumulate((layer.thickness_m for layer in rig.layers), initial=0.0)]
    groups = {
        one: [celsius for place, celsius in zip(places, temperatures, strict=True) if place == one]
        for one in sorted(set(places))
    }
    profile = {place: sum(group) / len(group) for place, group in groups.items()}
    first, *_, last = [*profile.values(), *profile.values()]
    if nominal(last) > nominal(first):
        profile = {depths[-1] - place: celsius for place, celsius in reversed(profile.items())}
    is_inside = len(depths) == 2 and data.positions_m and max(profile) - min(profile) < 0.95 * depths[-1]
    if len(profile) == len(depths) and not is_inside:
        return list(profile.values())
    layers = [
        {place: celsius for place, celsius in profile.items() if len(depths) == 2 or near - 1e-6 <= place <= far + 1e-6}
        for near, far in pairwise(depths)
    ]
    if not data.positions_m or min(map(len, layers)) < 2:
        raise InputError(
            "slab.layers",
            f"These layers have {len(depths)} faces, but the table has {len(profile)} surface temperatures. "
            "Give each its position: the same one on the same face, or two or more within each layer.",
        )
    lines = [_line(instruments, points, work) for points in layers]
    faces = [lines[0][0] + lines[0][1] * (min(profile) if len(depths) == 2 and min(profile) < 0 else 0)]
    for layer, (_, gradient) in zip(rig.layers, lines, strict=True):
        faces.append(faces[-1] + gradient * layer.thickness_m)
    return faces


def _line(instruments: Instruments, points: dict[float, Uncertain], work: Working) -> tuple[Uncertain, Uncertain]:
    """The intercept and the gradient, by least squares."""
    centre, mean = fmean(points), sum(points.values()) / len(points)
    spread = sum((place - centre) ** 2 for place in points)
    gradient = sum((place - centre) * celsius for place, celsius in points.items()) / spread
    misses = [nominal(celsius - mean - gradient * (place - centre)) for place, celsius in points.items()]
    scatter, allowed = math.hypot(*misses) / math.sqrt(max(len(points) - 2, 1)), instruments.limits.temperature_k
    if scatter > allowed:
        gradient += instruments.errors.another("scatter about the line", math.sqrt((scatter**2 - allowed**2) / spread))
    if scatter > max(3 * allowed, 0.1):
        work.warn(
            "profile_curved",
            f"The temperatures lie {plain(scatter, 2)} K from a straight line. Heat may leave by the sides, or the "
            "run was not steady.",
        )
    return mean - gradient * centre, gradient


def analyse_slab(instruments: Instruments, rig: SlabRig, label: str, rows: Dataset, work: Working) -> SlabRun:
    limits, moment = instruments.limits, instruments.moment(label, rows)
    area = instruments.relative("area", rig.area_m2, limits.area)
    if "heat_flux" in rows.others:
        heat = instruments.relative("heat-flux meter", float(rows.others["heat_flux"].mean()), limits.power) * area
    elif moment.heat_w is not None:
        heat = moment.heat_w / rig.sides
    else:
        raise InputError(
            "power_w", "Give the power, or say which columns hold the voltage and the current, or the heat flux."
        )
    faces = _faces(instruments, rig, rows, moment.surfaces_c, work)
    given = {
        "area_m2": rig.area_m2,
        "power_w": nominal(heat) * rig.sides,
        "sides": rig.sides,
        "surfaces_c": list(map(nominal, faces)),
    }
    try:
        worked = solve_slab(
            validated(SlabCase, given | {"thicknesses_m": [layer.thickness_m for layer in rig.layers]}, "")
        )
    except InputError as error:
        raise InputError("skip_rows", f"{label}, {error.field.split('_')[0]}: {error}") from error
    work.warnings += [
        warning.model_copy(update={"message": f"{label}: {warning.message}"}) for warning in worked.warnings
    ]

    def result(name: str, thickness: Uncertain, drop: Uncertain, handbook: float | None) -> LayerResult:
        resistance, k = (
            (estimate(drop / heat), estimate(thickness * heat / (area * drop)))
            if nominal(drop) > 1e-9
            else (None, None)
        )
        return LayerResult(name=name, resistance_k_w=resistance, conductivity_w_mk=k, handbook_w_mk=handbook)

    thicknesses = [
        layer.thickness_m + instruments.errors.of("thickness", limits.diameter_m, which)
        for which, layer in enumerate(rig.layers)
    ]
    solids = [MATERIALS[layer.material] if layer.material else None for layer in rig.layers]
    layers = [
        result(
            solid.name if solid else f"Layer {number}",
            thickness,
            hot - cold,
            solid.conductivity_w_mk if solid else None,
        )
        for number, (solid, thickness, (hot, cold)) in enumerate(
            zip(solids, thicknesses, pairwise(faces), strict=True), 1
        )
    ]
    in_series = [
        layer.thickness_m / solid.conductivity_w_mk for layer, solid in zip(rig.layers, solids, strict=True) if solid
    ]
    handbook = nominal(sum(thicknesses)) / sum(in_series) if all(solids) else None
    u = None
    if "warm_room" in rows.others and moment.ambient_c is not None:
        across = (
            instruments.thermometer("warm room's thermometer", float(rows.others["warm_room"].mean()))
            - moment.ambient_c
        )
        u = estimate(heat / (area * across)) if nominal(across) > 1e-9 else None
    total = result("Total", sum(thicknesses), faces[0] - faces[-1], handbook)
    return SlabRun(label=label, heat_w=estimate(heat), layers=layers, total=total, u_w_m2k=u, worked=worked)
