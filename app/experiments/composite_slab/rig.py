"""An upright heater between two equal stacks of discs. By symmetry they are one stack of twice the area."""

import math
from itertools import accumulate

import numpy as np
from pydantic import Field

from app.experiments.chance import Chance
from app.experiments.rig import HeatedRig, HeaterControls, HeaterRoom
from app.physics.base import Array, Input
from app.physics.film import film_at, still_air
from app.physics.materials import MATERIALS, MaterialName
from app.physics.network import LAB

CELLS = 24
MOST_DISCS = 4
HEATER_OHM = 110.0
HEATER_J_M2K = 4000.0  # a mica sheet, 2 mm thick
FACE_EMISSIVITY = 0.9
LAGGING_W_MK = 0.02  # microporous board round the rims
LAGGING_M = 0.15


class Disc(Input):
    material: MaterialName
    thickness_m: float = Field(ge=0.002, le=0.05)


class Stack(Input):
    diameter_m: float = Field(0.3, ge=0.15, le=0.5)
    layers: list[Disc] = Field(
        [
            Disc(material="cast_iron", thickness_m=0.025),
            Disc(material="bakelite", thickness_m=0.019),
            Disc(material="wood", thickness_m=0.012),
        ],
        min_length=1,
        max_length=MOST_DISCS,
        description="From the heater outward.",
    )

    @property
    def area_m2(self) -> float:
        return math.pi * self.diameter_m**2 / 4

    @property
    def faces_m(self) -> list[float]:
        return [round(face, 9) for face in accumulate((disc.thickness_m for disc in self.layers), initial=0.0)]


class StackSettings(HeaterRoom, Stack):
    pass


class SlabRig(HeatedRig[HeaterControls]):
    cut_out_c = 180.0

    def __init__(self, stack: StackSettings, chance: Chance, refine: int = 1) -> None:
        super().__init__(stack, chance, refine, FACE_EMISSIVITY, HEATER_OHM)
        self._room = still_air(stack.diameter_m, self.ambient_c)
        area_m2, cells = 2 * stack.area_m2, CELLS // len(stack.layers) * refine
        solids = [MATERIALS[disc.material] for disc in stack.layers]
        ks = [self.conductivity_w_mk(solid.name, solid.conductivity_w_mk) for solid in solids]
        widths = np.repeat([disc.thickness_m / cells for disc in stack.layers], cells)

        # A node on every cell face, so that there is one under each thermocouple.
        capacities = area_m2 * np.convolve(
            widths * np.repeat([solid.capacity_j_m3k for solid in solids], cells), [0.5, 0.5]
        )
        capacities[0] += HEATER_J_M2K * stack.area_m2
        planes = self.network.add(capacities)
        self.network.link(planes[:-1], planes[1:], np.repeat(ks, cells) * area_m2 / widths)
        rim_w_mk = 2 * math.pi * LAGGING_W_MK / math.log(1 + 2 * LAGGING_M / stack.diameter_m)
        self.network.link(planes, LAB, 2 * rim_w_mk * np.convolve(widths, [0.5, 0.5]), "conducted")
        self.expose(planes[-1:], np.array([area_m2]))
        self.specimen, self.heated, self.heater_shares = planes, planes[:1], np.ones(1)
        self.positions_m = stack.faces_m
        self.probes = np.eye(len(planes))[::cells]

    def conductivity_w_mk(self, name: str, handbook: float) -> float:
        return self.chance.scaled(name, handbook, 0.1)

    def local_h(self, rise_k: float, controls: HeaterControls) -> Array:
        return np.array([film_at(self._room, self.ambient_c + rise_k).h_w_m2k])
