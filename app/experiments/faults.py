"""A heated body with one hidden fault, and what a bench offers for finding it."""

from collections.abc import Callable
from typing import Any, Literal, get_args

import numpy as np
from pydantic import Field

from app.experiments.instruments import Meter, thermometer
from app.experiments.rig import HeatedRig, HeaterControls, _tabulated
from app.physics.base import ZERO_C_K, Array
from app.physics.bodies import Body
from app.physics.film import Surroundings, film_at
from app.physics.network import LAB, Conductances

Fault = Literal["loose", "draught", "stem", "power", "dirty", "none"]
FAULTS: tuple[Fault, ...] = get_args(Fault)
DIRTY_EMISSIVITY = 0.92
_LAGGED = 0.04  # the share of a heavy stem's loss that lagging leaves
_INFRARED = thermometer("infrared_c", "Infrared")._replace(noise=0.15)


class Probing(HeaterControls):
    pressed: bool = Field(False, title="Press the thermocouples home")
    shielded: bool = Field(False, title="Close the draught shield")
    lagged: bool = Field(False, title="Lag the stem")
    infrared: bool = Field(False, title="Aim the infrared thermometer")
    mended: bool = Field(False, title="Mend the fault")


class FaultyRig(HeatedRig[Any]):
    """To go before a rig in a class's bases. That class calls `break_it` once the rig is built."""

    efficiency = 1.0  # the share of V·I that is meant to reach the surface

    def break_it(self, body: Body, stem_shares: Array, fault: Fault | None = None) -> None:
        """`stem_shares` spread the stem's loss over the specimen."""
        chance, self._body = self.chance, body
        self.fault = fault or FAULTS[chance.shuffled("fault", len(FAULTS))[0]]
        self._loose, self._contact = chance.shuffled("loose", len(self.probes))[0], chance.around("contact", 0.3, 0.1)
        self._draught_m_s, self.reaching = chance.around("draught", 0.8, 0.2), chance.around("reaching", 0.5, 0.1)
        self._stem_w_k = chance.around("heavy stem", 12.0, 3.0) * body.area_m2() * stem_shares / stem_shares.sum()
        self._labelled = self.emissivity
        self.network.link_variable(self.specimen, LAB, "conducted")

    def _has(self, fault: Fault, controls: Probing) -> bool:
        return self.fault == fault and not controls.mended

    def heating(self, controls: Probing) -> Array:
        return super().heating(controls) * (self.reaching if self._has("power", controls) else self.efficiency)

    def emissivity_with(self, controls: Probing) -> float:
        return DIRTY_EMISSIVITY if self._has("dirty", controls) else self.emissivity

    def convection(self, controls: Any) -> Callable[[float, Array], Array]:
        still = super().convection(controls)
        if controls.shielded or not self._has("draught", controls):
            return still
        air = Surroundings(body=self._body, ambient_c=self.ambient_c, velocity_m_s=self._draught_m_s)

        def forced_h(rise_k: float) -> Array:
            stream = film_at(air, self.ambient_c + rise_k).forced
            return self.areas_m2 * (stream.h_w_m2k if stream else 0.0)

        forced = _tabulated(forced_h, {})
        return lambda rise_k, kelvin: np.cbrt(still(rise_k, kelvin) ** 3 + forced(rise_k) ** 3)

    def conductances(self, controls: Probing) -> Conductances:
        sound, stem = (
            super().conductances(controls),
            self._stem_w_k * self._has("stem", controls) * (_LAGGED if controls.lagged else 1),
        )

        def at(state: Array) -> tuple[Array, Array]:
            secant, slope = sound(state)
            return np.append(secant, stem), np.append(slope, stem)

        return at

    def other_meters(self) -> list[Meter]:
        return [*(meter for meter in super().other_meters() if meter.key != "fan_m_s"), _INFRARED]

    def other_truths(self, states: Array, controls: Any) -> dict[str, Array | float]:
        """The infrared thermometer is set for the finish on the label, and sees the wall until it is aimed."""
        lab = (self.ambient_c + ZERO_C_K) ** 4
        glow = (
            ((self.surfaces_c(states) + ZERO_C_K) ** 4 - lab).mean(axis=1)
            * self.emissivity_with(controls)
            / self._labelled
        )
        return HeatedRig.other_truths(self, states, controls) | {
            "infrared_c": (lab + controls.infrared * glow) ** 0.25 - ZERO_C_K
        }

    def truths(self, states: Array, controls: Probing) -> Array:
        found = super().truths(states, controls)
        if self._has("loose", controls) and not controls.pressed:
            column = len(self.other_meters()) + self._loose
            found[:, column] = self.ambient_c + self._contact * (found[:, column] - self.ambient_c)
        return found
