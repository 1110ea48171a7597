"""Meters: what each is called, and how its display departs from the truth."""

from collections.abc import Sequence
from functools import cache
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np
from pydantic import Field

from app.experiments.chance import Chance
from app.physics.base import Array, Output

Reading = dict[str, float]
"""What the meters show at one moment, by key."""


class Meter(NamedTuple):
    key: str
    label: str
    unit: str
    decimals: int
    noise: float  # standard deviation
    offset: float = 0.0  # the largest calibration error
    place: str = ""
    position_m: float | None = None  # for a thermocouple on the specimen

    def show(self, true: Array, times_s: Array, chance: Chance, noisy: bool) -> Array:
        return _shown([self], true[:, None], times_s, chance, noisy)[self.key]


def _shown(meters: Sequence[Meter], truths: Array, times_s: Array, chance: Chance, noisy: bool) -> dict[str, Array]:
    """`truths` has a column for each meter."""
    keys, true = [meter.key for meter in meters], truths.T
    offsets = [meter.offset and chance.around(f"offset {meter.key}", 0.0, meter.offset) for meter in meters]
    values = true + np.array(offsets)[:, None]
    if noisy:
        sizes, scales = np.array([[meter.noise, 10.0**meter.decimals] for meter in meters]).T[:, :, None]
        # A dead circuit reads a clean zero.
        values = np.rint((values + sizes * chance._noises(keys, times_s) * (true != 0)) * scales) / scales + 0.0
    return dict(zip(keys, values, strict=True))


def thermometer(key: str, label: str, place: str = "", position_m: float | None = None) -> Meter:
    return Meter(key, label, "°C", 1, noise=0.04, offset=0.15, place=place, position_m=position_m)


def thermocouples(positions_m: list[float]) -> list[Meter]:
    return [
        thermometer(f"t{number}_c", f"T{number}", f"{1e3 * position:.4g} mm", position)
        for number, position in enumerate(positions_m, 1)
    ]


def surface_readings(reading: Reading) -> list[float]:
    return [reading[key] for key in _thermocouple_keys(len(reading)) if key in reading]


@cache
def _thermocouple_keys(count: int) -> list[str]:
    return [f"t{number}_c" for number in range(1, count + 1)]


class Observation(Output):
    """One row of the observation table."""

    number: int
    time_s: int
    specimen: dict[str, Any]
    reading: Reading = Field(description="What the meters showed, by key.")
    drift_k_min: float
    steady: bool = Field(description="The drift was small, with the power on.")
    powered: bool = Field(True, description="False with the switch off, the dimmer at zero or the cut-out open.")
    switches: list[str] = Field([], description="The other switches that were on.")

    @property
    def mean_c(self) -> float:
        return fmean(surface_readings(self.reading))

    @property
    def power_w(self) -> float:
        return self.reading["voltage_v"] * self.reading["current_a"]

    @property
    def rise_k(self) -> float:
        return self.mean_c - self.reading["ambient_c"]


VOLTMETER = Meter("voltage_v", "Voltage", "V", 1, noise=0.03)
AMMETER = Meter("current_a", "Current", "A", 3, noise=0.0003)
AIR = thermometer("ambient_c", "Air")
ANEMOMETER = Meter("fan_m_s", "Air speed", "m/s", 2, noise=0.004)
