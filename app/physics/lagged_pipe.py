"""Heat through the cylindrical layers round a pipe."""

import math
from itertools import accumulate, pairwise
from typing import Annotated

import numpy as np
from pydantic import Field

from app.physics.base import Celsius, Conductivity, Fraction, Input, Length, Output, Thickness, radiation_h
from app.physics.bodies import HorizontalCylinder
from app.physics.film import H_UNIT, Surroundings, film_at
from app.physics.fluids import require_phase
from app.physics.materials import MATERIALS, MaterialName, conductivity_of
from app.physics.notation import plain
from app.physics.roots import root_between
from app.physics.validity import check_correlation
from app.physics.working import SILENT, Calculation, Working

MOST_SLEEVES = 6
_H = Annotated[float, Field(ge=1e-3, le=1e6)]


class Sleeve(Input):
    thickness_m: Thickness
    conductivity_w_mk: Conductivity | None = None
    material: MaterialName | None = Field(None, description="In place of conductivity_w_mk.")


class Inside(Input):
    temperature_c: Celsius
    h_w_m2k: _H | None = Field(None, description="Without it, the bore's surface is at this temperature.")


class Outside(Input):
    temperature_c: Celsius
    h_w_m2k: _H | None = Field(None, description="Without it, a level pipe in still air.")
    emissivity: Fraction = Field(0.0, description="When h is left out.")


class LaggedPipeCase(Input):
    diameter_m: Length = Field(description="Inside the first layer.")
    length_m: Length = 1.0
    inside: Inside
    outside: Outside
    layers: list[Sleeve] = Field(min_length=1, max_length=MOST_SLEEVES, description="From the inside out.")


class Ring(Output):
    radius_m: float
    temperature_c: float


class Share(Output):
    name: str
    resistance_k_w: float


class Thickened(Output):
    """The heat with the last layer taken to other radii, starting from none of it."""

    radii_m: list[float]
    heats_w: list[float]


class LaggedPipe(Calculation):
    heat_w: float = Field(description="Positive outward.")
    bare_heat_w: float = Field(description="Without the last layer.")
    total_resistance_k_w: float
    outside_h_w_m2k: float
    critical_radius_m: float = Field(description="The last layer's k over the outside h.")
    resistances: list[Share]
    surfaces: list[Ring]
    profile: list[Ring]
    thickened: Thickened


def _outside_h(case: LaggedPipeCase, radius_m: float, within_k_w: float, work: Working = SILENT) -> float:
    """In still air it depends on the surface's temperature, which `within_k_w` of resistance sets."""
    air, hot_c = case.outside, case.inside.temperature_c
    if air.h_w_m2k is not None:
        return air.h_w_m2k
    body = HorizontalCylinder.model_construct(
        shape="horizontal_cylinder", diameter_m=2 * radius_m, length_m=case.length_m
    )
    room, area = Surroundings.model_construct(body=body, ambient_c=air.temperature_c), body.area_m2()

    def h_at(share: float, work: Working = SILENT) -> float:
        surface_c = air.temperature_c + share * (hot_c - air.temperature_c)
        film, radiant = film_at(room, surface_c, work), radiation_h(air.emissivity, surface_c, air.temperature_c)
        check_correlation(film, body.natural[0], None, work)
        work.let({"h_r": radiant})
        return work.step("Outside h, with radiation", "h_o", "<h> + <h_r>", film.h_w_m2k + radiant, H_UNIT)

    return h_at(root_between(lambda share: 1 - share * (1 + h_at(share) * area * within_k_w), 0, 1), work)


def solve_lagged_pipe(case: LaggedPipeCase) -> LaggedPipe:
    work, round_m = Working(), 2 * math.pi * case.length_m
    inside, outside = case.inside, case.outside
    if outside.h_w_m2k is None:
        require_phase("air", outside.temperature_c, 101_325, "outside.temperature_c")
        require_phase("air", (inside.temperature_c + outside.temperature_c) / 2, 101_325, "inside.temperature_c")
    elif outside.emissivity:
        work.warn("value_unused", "Your outside h is taken to include the radiation, so the emissivity was not used.")
    radii = list(accumulate((one.thickness_m for one in case.layers), initial=case.diameter_m / 2))
    ks = [
        conductivity_of(one.conductivity_w_mk, one.material, f"layers.{place}.conductivity_w_mk")
        for place, one in enumerate(case.layers)
    ]
    work.let(
        {r"\ell": case.length_m, "T_i": inside.temperature_c, "T_o": outside.temperature_c, "h_i": inside.h_w_m2k or 0}
    )
    work.let(
        {f"r_{place}": radius for place, radius in enumerate(radii)}
        | {f"k_{place}": k for place, k in enumerate(ks, 1)}
    )
    parts: dict[str, Share] = {}

    def add(name: str, symbol: str, template: str, resistance_k_w: float) -> None:
        parts[symbol] = Share(name=name, resistance_k_w=work.step(name, symbol, template, resistance_k_w, "K/W"))

    if inside.h_w_m2k:
        add(
            "Inside film",
            "R_i",
            r"\frac{1}{2 * \pi * <r_0> * <\ell> * <h_i>}",
            1 / (round_m * radii[0] * inside.h_w_m2k),
        )
    for place, (one, k) in enumerate(zip(case.layers, ks, strict=True), 1):
        name = f"{MATERIALS[one.material].name} (layer {place})" if one.material else f"Layer {place}"
        template = rf"\frac{{\ln(<r_{place}>/<r_{place - 1}>)}}{{2 * \pi * <k_{place}> * <\ell>}}"
        add(name, f"R_{place}", template, math.log1p(one.thickness_m / radii[place - 1]) / (round_m * k))
    within = list(accumulate((part.resistance_k_w for part in parts.values()), initial=0.0))[-len(radii) :]
    h = _outside_h(case, radii[-1], within[-1], work)
    work.let({"h_o": h})
    add(
        "Outside film", "R_o", rf"\frac{{1}}{{2 * \pi * <r_{len(ks)}> * <\ell> * <h_o>}}", 1 / (round_m * radii[-1] * h)
    )
    total = sum(part.resistance_k_w for part in parts.values())
    work.step("Total resistance", "R", " + ".join(f"<{symbol}>" for symbol in parts), total, "K/W")
    difference = inside.temperature_c - outside.temperature_c
    heat_w = work.step("Heat", "Q", r"\frac{<T_i> - <T_o>}{<R>}", difference / total, "W")
    critical = work.step(
        "Critical radius of the last layer", "r_c", rf"\frac{{<k_{len(ks)}>}}{{<h_o>}}", ks[-1] / h, "m"
    )

    def heat_at(radius_m: float) -> float:
        inner = within[-2] + math.log(radius_m / radii[-2]) / (round_m * ks[-1])
        return difference / (inner + 1 / (round_m * radius_m * _outside_h(case, radius_m, inner)))

    tried = np.geomspace(radii[-2], max(2 * radii[-1], min(3 * critical, 30 * radii[-1])), 25).tolist()
    heats = [heat_at(radius) for radius in tried]
    if abs(heat_w) > 1.001 * abs(heats[0]):
        message = (
            f"The last layer raises the heat, from {plain(heats[0])} W without it: its extra surface counts "
            "for more than its resistance."
        )
        work.warn("below_critical_radius", message)
    surfaces = [
        Ring(radius_m=radius, temperature_c=inside.temperature_c - heat_w * part)
        for radius, part in zip(radii, within, strict=True)
    ]
    profile = [
        Ring(
            radius_m=one.radius_m * (other.radius_m / one.radius_m) ** share,
            temperature_c=one.temperature_c + share * (other.temperature_c - one.temperature_c),
        )
        for one, other in pairwise(surfaces)
        for share in np.arange(12) / 12
    ]
    return LaggedPipe(
        heat_w=heat_w,
        bare_heat_w=heats[0],
        total_resistance_k_w=total,
        outside_h_w_m2k=h,
        critical_radius_m=critical,
        resistances=list(parts.values()),
        surfaces=surfaces,
        profile=[*profile, surfaces[-1]],
        thickened=Thickened(radii_m=tried, heats_w=heats),
        steps=work.steps,
        warnings=work.warnings,
    )
