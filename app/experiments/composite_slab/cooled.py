"""The stacks between water-cooled plates, which hold their outer faces near the water's temperature."""

from typing import Literal

import numpy as np
from pydantic import Field

from app.experiments.chance import Chance
from app.experiments.composite_slab.rig import MOST_DISCS, Disc, SlabRig, Stack, StackSettings
from app.experiments.instruments import Meter
from app.experiments.rig import HeaterControls, HeaterRoom
from app.physics.base import Array

PLATE_W_M2K = 1200.0  # a greased contact, then water at room temperature in the plate's channels


class CooledStack(Stack):
    layers: list[Disc] = Field(
        [
            Disc(material="cast_iron", thickness_m=0.008),
            Disc(material="bakelite", thickness_m=0.01),
            Disc(material="wood", thickness_m=0.006),
        ],
        min_length=1,
        max_length=MOST_DISCS,
        description="From the heater outward.",
    )
    cooling: Literal["water", "air"] = "water"


class CooledSettings(CooledStack, StackSettings, HeaterRoom):
    pass


class CooledRig(SlabRig):
    def __init__(self, stack: CooledSettings, chance: Chance, refine: int = 1) -> None:
        super().__init__(stack, chance, refine)
        self.is_cooled = stack.cooling == "water"
        self.emissivity *= not self.is_cooled

    def conductivity_w_mk(self, name: str, handbook: float) -> float:
        """Real samples differ from a handbook: here always by enough that its value cannot pass for theirs."""
        off = self.chance.around(name, 0, 1)
        return handbook * (1 + (0.05 * float(np.sign(off)) + 0.11 * off))

    def local_h(self, rise_k: float, controls: HeaterControls) -> Array:
        return np.array([PLATE_W_M2K]) if self.is_cooled else super().local_h(rise_k, controls)

    def other_meters(self) -> list[Meter]:
        return [
            meter._replace(label="Water") if meter.key == "ambient_c" and self.is_cooled else meter
            for meter in super().other_meters()
        ]
