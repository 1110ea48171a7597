"""A lagged pipe with a band heater, in rings from inlet to outlet, and the air that a blower drives through it.

The air's own heat capacity is tiny, so it is always at steady state with the wall. Its response to heating from any
point onward comes from the energy equation, and the responses to the rings are added up.
"""

import math
from functools import lru_cache

import numpy as np
from pydantic import Field

from app.experiments.chance import Chance
from app.experiments.instruments import AIR, AMMETER, VOLTMETER, Meter, thermometer
from app.experiments.rig import HeaterControls, Metal, Rig, Room, dial, probe_weights
from app.physics.base import Array, Input
from app.physics.flow.pipe import modes_of
from app.physics.fluids import properties_at
from app.physics.materials import MATERIALS
from app.physics.network import LAB, Conductances
from app.physics.pipe_readings import _WATER_KG_M3, _orifice_flow_kg_s

CELLS = 30
THERMOCOUPLES = 5
HEATER_OHM = 100.0
HEATER_J_KM = 300.0
FULL_FLOW_KG_S = 0.018
ORIFICE_M, DISCHARGE, WATER_KG_M3 = 0.02, 0.62, _WATER_KG_M3
FLANGE_W_K = 0.12  # at each end
LAGGING_W_MK, OUTSIDE_W_M2K = 0.12, 12.0  # glass rope
PROPERTIES_ABOVE_K = 7.0  # the air's are taken this far above the inlet, which is near its mean
MANOMETER = Meter("manometer_mm", "Manometer", "mm", 1, noise=0.05)


class Duct(Input):
    diameter_m: float = Field(0.028, ge=0.02, le=0.04, description="The bore.")
    length_m: float = Field(0.4, ge=0.3, le=1.0, description="That is heated.")
    wall_thickness_m: float = Field(0.002, ge=0.001, le=0.005)
    lagging_m: float = Field(0.01, ge=0.002, le=0.05)
    material: Metal = "brass"


class DuctSettings(Room, Duct):
    heater_resistance_ohm: float | None = Field(None, ge=5, le=1e5)


class PipeControls(HeaterControls):
    valve_percent: float = dial(60, "Valve", "%", 0, 100, 1)


def thermocouple_places(length_m: float, count: int = THERMOCOUPLES) -> list[float]:
    """At the middles of equal lengths, so that their plain mean is the wall's."""
    return [round(length_m * (index + 0.5) / count, 6) for index in range(count)]


def orifice_flow_kg_s(head_m: float, density_kg_m3: float, discharge: float = DISCHARGE) -> float:
    return _orifice_flow_kg_s(ORIFICE_M, discharge, head_m, density_kg_m3)


@lru_cache(maxsize=1024)
def _uptake(reynolds: float, prandtl: float, slenderness: float, cells: int) -> Array:
    """Each ring's flux, in k/D, from every ring's rise over the inlet."""
    modes, ring = modes_of(reynolds, prandtl), slenderness / cells
    reached = np.arange(0.5, cells, dtype=float) * ring
    step = modes.above_bulk(reached)[:, -1] + modes.bulk_slope * reached
    behind = np.subtract.outer(np.arange(cells), np.arange(cells))
    return np.asarray(np.linalg.inv(np.where(behind >= 0, np.diff(step, prepend=0)[behind], 0)), dtype=float)


class PipeRig(Rig[PipeControls]):
    cut_out_c = 200.0
    cooling_hint = " or open the valve"

    def __init__(self, duct: DuctSettings, chance: Chance, refine: int = 1) -> None:
        super().__init__(duct, chance, refine)
        self.duct, metal, cells = duct, MATERIALS[duct.material], CELLS * refine
        self.heater_ohm = duct.heater_resistance_ohm or chance.scaled("heater", HEATER_OHM, 0.1)
        self.air = properties_at("air", self.ambient_c + PROPERTIES_ABOVE_K)
        self._per_root_m = orifice_flow_kg_s(
            1, properties_at("air", self.ambient_c).density_kg_m3, chance.scaled("orifice", DISCHARGE, 0.02)
        )
        ring_m, outer_m = duct.length_m / cells, duct.diameter_m + 2 * duct.wall_thickness_m
        section_m2, lagged_m = math.pi * (outer_m**2 - duct.diameter_m**2) / 4, outer_m + 2 * duct.lagging_m
        along_w_k = chance.scaled("conductivity", metal.conductivity_w_mk, 0.05) * section_m2 / ring_m

        self.specimen = rings = self.network.add(
            np.full(cells, (metal.capacity_j_m3k * section_m2 + HEATER_J_KM) * ring_m)
        )
        self.network.link(rings[:-1], rings[1:], along_w_k)
        lagging_mk_w = math.log(lagged_m / outer_m) / (2 * math.pi * chance.scaled("lagging", LAGGING_W_MK, 0.3))
        self.network.link(rings, LAB, ring_m / (lagging_mk_w + 1 / (OUTSIDE_W_M2K * math.pi * lagged_m)), "conducted")
        self.network.link(
            rings[[0, -1]], LAB, 1 / (1 / chance.scaled("flanges", FLANGE_W_K, 0.3) + 0.5 / along_w_k), "conducted"
        )
        self.network.link_variable(rings, LAB, "convected")
        self.positions_m = thermocouple_places(duct.length_m)
        self.probes = probe_weights(np.arange(0.5, cells, dtype=float) * ring_m, np.array(self.positions_m))

    def flow_kg_s(self, controls: PipeControls) -> float:
        return float(
            controls.on * self.chance.scaled("blower", FULL_FLOW_KG_S, 0.08) * (controls.valve_percent / 100) ** 1.5
        )

    def _uptake_w_k(self, controls: PipeControls) -> Array:
        duct, air, cells, flow = self.duct, self.air, len(self.specimen), self.flow_kg_s(controls)
        if flow < 1e-7:
            return np.zeros((cells, cells))
        reynolds = 4 * flow / (math.pi * duct.diameter_m * air.viscosity_pa_s)
        uptake = _uptake(reynolds, air.prandtl, duct.length_m / duct.diameter_m, cells)
        return uptake * air.conductivity_w_mk * math.pi * duct.length_m / cells

    def heating(self, controls: PipeControls) -> Array:
        watts = controls.on * controls.voltage_v**2 / self.heater_ohm
        return self.network.heating(self.specimen, np.full(len(self.specimen), watts / len(self.specimen)))

    def conductances(self, controls: PipeControls) -> Conductances:
        uptake = self._uptake_w_k(controls)
        own = uptake.diagonal().copy()

        def at(state: Array) -> tuple[Array, Array]:
            rises = state[self.specimen] - self.ambient_c
            return np.divide(uptake @ rises, rises, out=own.copy(), where=np.abs(rises) > 1e-9), own

        return at

    def other_meters(self) -> list[Meter]:
        return [VOLTMETER, AMMETER, MANOMETER, AIR._replace(label="Inlet"), thermometer("outlet_c", "Outlet")]

    def other_truths(self, states: Array, controls: PipeControls) -> dict[str, Array | float]:
        volts, flow = controls.on * controls.voltage_v, self.flow_kg_s(controls)
        taken_w = ((states[:, self.specimen] - self.ambient_c) * self._uptake_w_k(controls).sum(axis=0)).sum(axis=1)
        return {
            "voltage_v": volts,
            "current_a": volts / self.heater_ohm,
            "manometer_mm": 1e3 * (flow / self._per_root_m) ** 2,
            "ambient_c": self.ambient_c,
            "outlet_c": self.ambient_c + taken_w / (max(flow, 1e-7) * self.air.specific_heat_j_kgk),
        }
