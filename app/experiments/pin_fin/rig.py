"""A level rod across a duct, in slices from its heated base to its tip."""

import math
from collections.abc import Callable

import numpy as np
from pydantic import Field

from app.experiments.chance import Chance
from app.experiments.instruments import ANEMOMETER, Meter
from app.experiments.rig import EMISSIVITIES, Finish, HeatedRig, HeaterControls, HeaterRoom, Metal, dial
from app.physics.base import ZERO_C_K, Array, Conductivity, Input
from app.physics.bodies import HorizontalCylinder
from app.physics.film import Surroundings, film_at
from app.physics.materials import MATERIALS
from app.physics.network import LAB

CELLS = 32
THERMOCOUPLES = 5
HEATER_OHM = 400.0
BLOCK_J_K = 60.0  # the heater, and the metal that clamps it to the rod
BLOCK_W_K = 0.09  # through its lagging and its bracket
_RISES_K = np.linspace(0, 4, 17) ** 4


class Rod(Input):
    diameter_m: float = Field(0.0127, ge=0.005, le=0.03)
    length_m: float = Field(0.15, ge=0.04, le=0.4)
    material: Metal = "brass"
    finish: Finish = "tarnished"


class RodSettings(HeaterRoom, Rod):
    conductivity_w_mk: Conductivity | None = Field(None, description="Of an alloy, in place of the metal's.")


class FinControls(HeaterControls):
    fan_m_s: float = dial(0, "Fan", "m/s", 0, 5, 0.1)


def thermocouple_places(length_m: float, count: int = THERMOCOUPLES) -> list[float]:
    """Evenly, from the base to the tip."""
    return [round(place, 6) for place in np.linspace(0, length_m, count).tolist()]


class FinRig(HeatedRig[FinControls]):
    def __init__(self, rod: RodSettings, chance: Chance, refine: int = 1) -> None:
        super().__init__(rod, chance, refine, EMISSIVITIES[rod.finish], HEATER_OHM)
        self.body = HorizontalCylinder(shape="horizontal_cylinder", diameter_m=rod.diameter_m, length_m=rod.length_m)
        metal, section_m2, cells = MATERIALS[rod.material], math.pi * rod.diameter_m**2 / 4, CELLS * refine
        # A node on every cell face, so that there is one under each thermocouple.
        lengths = np.convolve(np.full(cells, rod.length_m / cells), [0.5, 0.5])
        is_base, is_tip = np.eye(cells + 1)[[0, -1]]
        slices = self.network.add(metal.capacity_j_m3k * section_m2 * lengths + BLOCK_J_K * is_base)
        k = rod.conductivity_w_mk or chance.scaled("alloy", metal.conductivity_w_mk, 0.12)
        self.network.link(slices[:-1], slices[1:], k * section_m2 * cells / rod.length_m)
        self.network.link(slices[0], LAB, chance.scaled("block", BLOCK_W_K, 0.35), "conducted")
        self.expose(slices, math.pi * rod.diameter_m * lengths + section_m2 * is_tip)
        self.specimen, self.heated, self.heater_shares = slices, slices[:1], np.ones(1)
        self.positions_m = thermocouple_places(rod.length_m)
        self.probes = np.eye(cells + 1)[:: cells // (THERMOCOUPLES - 1)]

    def local_h(self, rise_k: float, controls: FinControls) -> Array:
        air = Surroundings(body=self.body, ambient_c=self.ambient_c, velocity_m_s=controls.on * controls.fan_m_s)
        return np.array(film_at(air, self.ambient_c + rise_k).h_w_m2k)

    def convection(self, controls: FinControls) -> Callable[[float, Array], Array]:
        """Each slice has the h of its own temperature."""
        hs, rises = self._table_of_h(controls), _RISES_K.tolist()
        hs.update({rise_k: float(self.local_h(rise_k, controls)) for rise_k in rises if rise_k not in hs})
        knots, table, lab_k = _RISES_K**0.25, np.array([hs[rise_k] for rise_k in rises]), self.ambient_c + ZERO_C_K
        return lambda rise_k, kelvin: np.interp(np.abs(kelvin - lab_k) ** 0.25, knots, table) * self.areas_m2

    def other_meters(self) -> list[Meter]:
        return [*super().other_meters(), ANEMOMETER]

    def other_truths(self, states: Array, controls: FinControls) -> dict[str, Array | float]:
        return super().other_truths(states, controls) | {"fan_m_s": controls.on * controls.fan_m_s}
