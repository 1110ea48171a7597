"""The sphere with a hidden fault, and the light bulb, whose fault is known to everyone but the student."""

from typing import Any, Literal

import numpy as np
from pydantic import Field

from app.experiments.base import Assigned
from app.experiments.chance import Chance
from app.experiments.faults import FaultyRig, Probing
from app.experiments.instruments import Observation
from app.experiments.rig import dial
from app.experiments.sphere import lesson
from app.experiments.sphere.rig import Shell, ShellSettings, SphereRig
from app.experiments.sphere.steady import SphereCase

BULB_EFFICIENCY = 0.7  # what a textbook assumes
BULB_V = 30.0
BULB_STORY = (
    "The book assumes that 70 % of a bulb’s power heats its glass. In this one under a third does: the rest shines "
    "through as light and infrared, or leaves by the base. Of what does heat it, about half is radiated, so the "
    "correlation for convection accounts for only a fifth of the book’s heat."
)


class SphereProbing(Probing):
    voltage_v: float = dial(0, "Dimmer", "V", 0, 40, 0.5)


class SuspectShell(Shell):
    diameter_m: float = Field(0.07, ge=0.05, le=0.12)
    finish: Literal["tarnished"] = "tarnished"


class SuspectSettings(SuspectShell, ShellSettings):
    pass


class Bulb(Shell):
    diameter_m: float = Field(0.05, ge=0.05, le=0.05)
    finish: Literal["black"] = Field("black", description="To the infrared, glass is.")


class BulbSettings(Bulb, ShellSettings):
    pass


class FaultySphereRig(FaultyRig, SphereRig):
    def __init__(self, shell: ShellSettings, chance: Chance, refine: int = 1) -> None:
        SphereRig.__init__(self, shell, chance, refine)
        self.break_it(self.body, self.heater_shares * (np.cumsum(self.heater_shares) < 0.3))

    def speed_m_s(self, controls: Any) -> float:
        return 0.0


class BulbRig(FaultySphereRig):
    """11 W, and 50 °C in a room at 22 °C. The rest leaves as light and through the base."""

    efficiency = BULB_EFFICIENCY

    def __init__(self, shell: ShellSettings, chance: Chance, refine: int = 1) -> None:
        known = {"ambient_c": 22.2, "heater_resistance_ohm": BULB_V**2 / 11, "emissivity": 0.95}
        super().__init__(shell.model_copy(update=known), chance, refine)
        self.fault, self.reaching = "power", 0.282


def assigned(chance: Chance) -> Assigned:
    diameter_m = chance.millimetres("diameter", 60, 95)
    return Assigned(
        {"diameter_m": diameter_m, "material": "stainless_steel"}, controls={"voltage_v": round(370 * diameter_m)}
    )


def as_case(run: Observation, efficiency: float = 1.0) -> SphereCase:
    still = run.model_copy(update={"reading": run.reading | {"fan_m_s": 0.0}})
    return lesson.as_case(still).model_copy(update={"efficiency": efficiency})
