"""The sphere in a tank of air, helium or water, with a heater to suit each."""

from typing import Literal

from app.errors import InputError
from app.experiments.chance import Chance
from app.experiments.instruments import Meter
from app.experiments.rig import HeaterRoom
from app.experiments.sphere.rig import Shell, ShellSettings, SphereControls, SphereRig
from app.physics.base import Array

# Each gives a rise of a few tens of kelvin in the middle of the dimmer's range.
HEATERS_OHM = {"air": 80.0, "helium": 45.0, "water": 4.0}
WATER_CUT_OUT_C = 90.0


class ImmersedShell(Shell):
    fluid: Literal["air", "helium", "water"] = "air"


class ImmersedSettings(ShellSettings, HeaterRoom, ImmersedShell):
    pass


class ImmersedRig(SphereRig):
    def __init__(self, shell: ImmersedSettings, chance: Chance, refine: int = 1) -> None:
        super().__init__(shell, chance, refine)
        self.fluid = shell.fluid
        self.heater_ohm = shell.heater_resistance_ohm or self.heater_ohm * HEATERS_OHM[shell.fluid] / HEATERS_OHM["air"]
        if shell.fluid == "water":  # which is opaque, and must not boil
            self.emissivity, self.cut_out_c = 0.0, WATER_CUT_OUT_C
            if self.ambient_c < 8:
                raise InputError("settings.ambient_c", "The tank of water must be at 8 °C or more.")

    def speed_m_s(self, controls: SphereControls) -> float:
        """The tank of water has no fan."""
        return 0.0 if self.fluid == "water" else controls.on * controls.fan_m_s

    def other_meters(self) -> list[Meter]:
        named = {"ambient_c": self.fluid.capitalize(), "fan_m_s": "Fan"}
        return [meter._replace(label=named.get(meter.key, meter.label)) for meter in super().other_meters()]

    def other_truths(self, states: Array, controls: SphereControls) -> dict[str, Array | float]:
        return super().other_truths(states, controls) | {
            "fan_m_s": controls.on * controls.fan_m_s * (self.fluid != "water")
        }
