"""A heated vertical tube, in rings from foot to top."""

import math

import numpy as np
from pydantic import Field, ValidationInfo, field_validator

from app.experiments.chance import Chance
from app.experiments.rig import EMISSIVITIES, Finish, HeatedRig, HeaterControls, HeaterRoom, Metal, probe_weights
from app.physics.base import GRAVITY_M_S2, ZERO_C_K, Array, Input
from app.physics.correlations import POPIEL, Flow
from app.physics.fluids import properties_at
from app.physics.materials import MATERIALS
from app.physics.network import LAB
from app.physics.working import SILENT

CELLS = 32
THERMOCOUPLES = 7
HEATER_OHM = 150.0
HEATER_J_KM = 100.0  # a 6.5 mm cartridge of steel and magnesia, moving with the wall
CAP_W_M2K = 5.0  # 25 mm of PTFE, then the air


class Tube(Input):
    diameter_m: float = Field(0.038, ge=0.01, le=0.2)
    height_m: float = Field(0.5, ge=0.1, le=1.0)
    wall_thickness_m: float = Field(0.0015, ge=0.0005, le=0.05)
    material: Metal = "brass"
    finish: Finish = "tarnished"

    @field_validator("wall_thickness_m")
    @classmethod
    def _fits(cls, thickness_m: float, info: ValidationInfo) -> float:
        if 2 * thickness_m > info.data.get("diameter_m", math.inf):
            raise ValueError("The wall cannot be thicker than the tube's radius.")
        return thickness_m


class TubeSettings(HeaterRoom, Tube):
    pass


def thermocouple_heights(height_m: float, count: int = THERMOCOUPLES) -> list[float]:
    """At the middles of equal lengths, so that their plain mean is the tube's."""
    return [float(f"{height_m * (index + 0.5) / count:.4g}") for index in range(count)]


class TubeRig(HeatedRig[HeaterControls]):
    cap_w_m2k = CAP_W_M2K

    def __init__(self, tube: TubeSettings, chance: Chance, refine: int = 1) -> None:
        super().__init__(tube, chance, refine, EMISSIVITIES[tube.finish], HEATER_OHM)
        self.tube, metal = tube, MATERIALS[tube.material]
        # Finer at the ends, where the boundary layer starts and the caps draw heat.
        self.edges_m = tube.height_m * np.sin(np.linspace(0, math.pi / 2, CELLS * refine + 1)) ** 2
        lengths, centres = np.diff(self.edges_m), (self.edges_m[1:] + self.edges_m[:-1]) / 2
        section_m2 = math.pi * tube.wall_thickness_m * (tube.diameter_m - tube.wall_thickness_m)
        along_wm_k = chance.scaled("conductivity", metal.conductivity_w_mk, 0.05) * section_m2

        rings = self.network.add((metal.capacity_j_m3k * section_m2 + HEATER_J_KM) * lengths)
        self.network.link(rings[:-1], rings[1:], along_wm_k / np.diff(centres))
        cap_k_w = 1 / (self.cap_w_m2k * math.pi * tube.diameter_m**2 / 4)
        self.network.link(rings[[0, -1]], LAB, 1 / (cap_k_w + lengths[[0, -1]] / 2 / along_wm_k), "conducted")
        self.expose(rings, math.pi * tube.diameter_m * lengths)
        self.specimen = self.heated = rings
        self.heater_shares = lengths / tube.height_m
        self.positions_m = thermocouple_heights(tube.height_m)
        self.probes = probe_weights(centres, np.array(self.positions_m))

    def local_h(self, rise_k: float, controls: HeaterControls) -> Array:
        """k·ΔNu/Δx from the mean correlation, so that an isothermal tube reproduces it exactly."""
        film_c = self.ambient_c + rise_k / 2
        k, nu, prandtl, _, _ = properties_at("air", film_c)
        per_m3 = GRAVITY_M_S2 * rise_k / (film_c + ZERO_C_K) / nu**2 * prandtl
        tops = self.edges_m[1:]
        nusselts = POPIEL.nusselt(Flow(prandtl, per_m3 * tops**3, slenderness=tops / self.tube.diameter_m), SILENT)
        return k * np.diff(np.append(0.0, nusselts)) / np.diff(self.edges_m)
