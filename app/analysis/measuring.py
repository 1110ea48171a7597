"""The rig's sizes and one run's readings, each with its instrument's error."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from app.analysis.case import AnalysisCase
from app.analysis.dataset import Dataset
from app.analysis.estimates import Errors, Uncertain, nominal
from app.errors import InputError
from app.physics.bodies import PLATES, Body, Sphere
from app.physics.materials import MATERIALS


class Moment(NamedTuple):
    """One run, or the mean of a stretch of a log."""

    label: str
    surfaces_c: list[Uncertain]
    ambient_c: Uncertain | None
    heat_w: Uncertain | None  # what reaches the surface
    velocity_m_s: float
    names: Sequence[str] = ()  # of the thermocouples
    positions_m: Sequence[float] | None = None

    @property
    def mean_c(self) -> Uncertain:
        return sum(self.surfaces_c) / len(self.surfaces_c)


class Instruments:
    def __init__(self, case: AnalysisCase) -> None:
        self.case, self.limits, self.errors = case, case.uncertainties, Errors()

    def thermometer(self, source: str, celsius: float, which: int = 0) -> Uncertain:
        return celsius + self.errors.of(source, self.limits.temperature_k, which)

    def relative(self, source: str, value: Uncertain, share: float) -> Uncertain:
        return value * (1 + self.errors.of(source, share))

    def moment(self, label: str, rows: Dataset) -> Moment:
        """The mean of these rows."""
        case, limits = self.case, self.limits
        ambient, speed, power_w = (
            rows.get("ambient", case.ambient_c),
            rows.get("velocity", case.velocity_m_s),
            rows.power_w,
        )
        if power_w is not None and "current" in rows.others:
            heat = self.relative("voltmeter", power_w.mean(), limits.voltage) * self.relative(
                "ammeter", 1.0, limits.current
            )
        elif power_w is not None or case.power_w is not None:
            heat = self.relative("power", case.power_w or 0.0 if power_w is None else power_w.mean(), limits.power)
        else:
            heat = None
        return Moment(
            label,
            [
                self.thermometer("surface thermocouples", celsius, which)
                for which, celsius in enumerate(rows.surfaces_c.mean(axis=1).tolist())
            ],
            None if ambient is None else self.thermometer("ambient thermometer", float(ambient.mean())),
            None if heat is None else heat * case.efficiency,
            0.0 if speed is None else float(speed.mean()),
            rows.names,
            rows.positions_m,
        )

    @cached_property
    def body(self) -> Body:
        assert self.case.body
        return self.case.body

    @cached_property
    def sizes_m(self) -> dict[str, Uncertain]:
        sizes = {name: size for name, size in self.body if name.endswith("_m")}
        return {
            name: size
            + self.errors.of(
                name.removesuffix("_m"), self.limits.diameter_m if name == "diameter_m" else self.limits.length_m
            )
            for name, size in sizes.items()
        }

    @cached_property
    def area_m2(self) -> Uncertain:
        """Every shape's area is a constant times its sizes, or the square of its one size."""
        ratios = [size / nominal(size) for size in self.sizes_m.values()]
        return self.body.area_m2() * ratios[0] * ratios[-1]

    @property
    def emissivity(self) -> Uncertain:
        given = self.case.emissivity
        return 0.0 if given is None else given + self.errors.of("emissivity", self.limits.emissivity)

    def depth_m(self, wall_m: float | None) -> float:
        """The body's volume over its area."""
        if isinstance(self.body, PLATES):
            if wall_m is None:
                raise InputError("wall_thickness_m", "Give the plate's thickness.")
            return wall_m
        radius, power = self.body.diameter_m / 2, 3 if isinstance(self.body, Sphere) else 2
        return radius / power * (1 - math.pow(max(1 - (wall_m or radius) / radius, 0), power))

    def capacity_j_k(self) -> Uncertain | None:
        case = self.case
        capacity = case.heat_capacity_j_k
        if capacity is None and case.material:
            capacity = (
                MATERIALS[case.material].capacity_j_m3k * self.depth_m(case.wall_thickness_m) * self.body.area_m2()
            )
        return None if capacity is None else self.relative("heat capacity", capacity, self.limits.heat_capacity)
