"""A heated spherical shell on a stem, in bands from the bottom to the top, with a fan below it."""

import math

import numpy as np
from pydantic import Field

from app.experiments.chance import Chance
from app.experiments.instruments import ANEMOMETER as ANEMOMETER
from app.experiments.instruments import Meter
from app.experiments.rig import EMISSIVITIES, Finish, HeatedRig, HeaterControls, HeaterRoom, Metal, dial, probe_weights
from app.physics.base import Array, Input
from app.physics.bodies import Sphere
from app.physics.film import Surroundings, film_at
from app.physics.fluids import FluidName
from app.physics.materials import MATERIALS
from app.physics.network import LAB

CELLS = 24
THERMOCOUPLES = 5
HEATER_OHM = 80.0
STEM_W_K = 0.007  # a 6 mm stainless tube with the leads inside, as a long fin
STEM_ANGLE = math.radians(15)  # of the collar that holds it


class Shell(Input):
    diameter_m: float = Field(0.05, ge=0.02, le=0.15)
    wall_thickness_m: float = Field(0.0015, ge=0.0005, le=0.005)
    material: Metal = "stainless_steel"
    finish: Finish = "black"


class ShellSettings(HeaterRoom, Shell):
    pass


class SphereControls(HeaterControls):
    voltage_v: float = dial(0, "Dimmer", "V", 0, 40, 0.5)
    fan_m_s: float = dial(0, "Fan", "m/s", 0, 5, 0.1)


def thermocouple_arcs(diameter_m: float, count: int = THERMOCOUPLES) -> list[float]:
    """Along a meridian from the stem, at the middles of equal areas, so that their plain mean is the sphere's."""
    return [float(f"{diameter_m / 2 * math.acos(1 - (2 * index + 1) / count):.3g}") for index in range(count)]


class SphereRig(HeatedRig[SphereControls]):
    fluid: FluidName = "air"

    def __init__(self, shell: ShellSettings, chance: Chance, refine: int = 1) -> None:
        super().__init__(shell, chance, refine, EMISSIVITIES[shell.finish], HEATER_OHM)
        self.body, metal = Sphere(shape="sphere", diameter_m=shell.diameter_m), MATERIALS[shell.material]
        edges, step = np.linspace(0, math.pi, CELLS * refine + 1, retstep=True)
        shares = -np.diff(np.cos(edges)) / 2
        volume_m3 = math.pi / 6 * (shell.diameter_m**3 - (shell.diameter_m - 2 * shell.wall_thickness_m) ** 3)
        k = chance.scaled("conductivity", metal.conductivity_w_mk, 0.05)

        bands = self.network.add(metal.capacity_j_m3k * volume_m3 * shares)
        self.network.link(bands[:-1], bands[1:], 2 * math.pi * k * shell.wall_thickness_m * np.sin(edges[1:-1]) / step)
        collar = -np.diff(np.cos(np.minimum(edges, STEM_ANGLE)))
        self.network.link(bands, LAB, chance.scaled("stem", STEM_W_K, 0.2) * collar / collar.sum(), "conducted")
        self.expose(bands, self.body.area_m2() * shares)
        self.specimen = self.heated = bands
        self.heater_shares = shares
        self.positions_m = thermocouple_arcs(shell.diameter_m)
        self.probes = probe_weights(edges[1:] - step / 2, np.array(self.positions_m) / (shell.diameter_m / 2))

        # In a thin laminar layer the heat carried off up to θ grows as (∫sin^(5/3)θ dθ)^¾ (Acrivos, 1960).
        fine = np.linspace(0, math.pi, 16 * (len(edges) - 1) + 1)
        carried = np.cumsum([0.0, *np.sin((fine[1:] + fine[:-1]) / 2) ** (5 / 3)])[::16] ** 0.75
        self._over_mean = np.diff(carried) / carried[-1] / shares

    def speed_m_s(self, controls: SphereControls) -> float:
        return controls.on * controls.fan_m_s

    def local_h(self, rise_k: float, controls: SphereControls) -> Array:
        """The calculator's mean h. Its conduction part, Nu = 2, is even; the rest falls from bottom to top."""
        around = Surroundings(
            body=self.body, ambient_c=self.ambient_c, fluid=self.fluid, velocity_m_s=self.speed_m_s(controls)
        )
        film = film_at(around, min(self.ambient_c + rise_k, 99 if self.fluid == "water" else math.inf))
        even = 2 * film.properties.conductivity_w_mk / self.body.diameter_m
        return np.asarray(even + (film.h_w_m2k - even) * self._over_mean)

    def other_meters(self) -> list[Meter]:
        return [*super().other_meters(), ANEMOMETER]

    def other_truths(self, states: Array, controls: SphereControls) -> dict[str, Array | float]:
        return super().other_truths(states, controls) | {"fan_m_s": controls.on * controls.fan_m_s}
