"""What every rig is: a thermal network, its controls and its meters. A rig holds no state of its own."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Annotated, Any, Generic, Literal, TypeVar

import numpy as np
from pydantic import Field

from app.experiments.chance import Chance
from app.experiments.instruments import AIR, AMMETER, VOLTMETER, Meter, thermocouples
from app.physics.base import STEFAN_BOLTZMANN_W_M2K4, ZERO_C_K, Array, Fraction, Input
from app.physics.network import LAB, Conductances, Network, Nodes

Metal = Literal["brass", "copper", "aluminium", "stainless_steel"]
Finish = Literal["polished", "tarnished", "black"]
EMISSIVITIES: dict[str, float] = {"polished": 0.05, "tarnished": 0.3, "black": 0.95}


def dial(default: float, title: str, unit: str, low: float, high: float, step: float) -> Any:
    """A control's field. The bench draws its slider from this."""
    return Field(default, title=title, ge=low, le=high, json_schema_extra={"x-unit": unit, "x-step": step})


class Controls(Input):
    on: bool = Field(True, description="The power switch.")


class HeaterControls(Controls):
    voltage_v: float = dial(0, "Dimmer", "V", 0, 150, 1)


class Room(Input):
    """What the seed decides, unless it is given here."""

    ambient_c: Annotated[float, Field(ge=-20, le=50)] | None = None


class HeaterRoom(Room):
    emissivity: Fraction | None = None
    heater_resistance_ohm: Annotated[float, Field(ge=5, le=1e5)] | None = None


ControlsT = TypeVar("ControlsT", bound=Controls)
HeaterControlsT = TypeVar("HeaterControlsT", bound=HeaterControls)


class Rig(ABC, Generic[ControlsT]):
    cut_out_c = math.inf
    cooling_hint = ""  # what else resets the cut-out, to follow "Lower the voltage"
    fault = ""  # what is wrong with it, if it is one whose fault is to be found
    positions_m: list[float]
    probes: Array  # the thermocouples' temperatures, as weights on `specimen`'s
    specimen: Nodes

    def __init__(self, room: Room, chance: Chance, refine: int) -> None:
        """`refine` divides the cells and the time step, to check convergence."""
        self.chance, self.refine = chance, refine
        self.ambient_c = chance.around("ambient", 24.0, 4.0) if room.ambient_c is None else room.ambient_c
        self.network = Network(self.ambient_c)

    @abstractmethod
    def heating(self, controls: ControlsT) -> Array:
        """The network's `heating`."""

    @abstractmethod
    def conductances(self, controls: ControlsT) -> Conductances: ...

    @abstractmethod
    def other_meters(self) -> list[Meter]: ...

    @abstractmethod
    def other_truths(self, states: Array, controls: ControlsT) -> dict[str, Array | float]: ...

    @cached_property
    def meters(self) -> list[Meter]:
        return [*self.other_meters(), *thermocouples(self.positions_m)]

    @property
    def capacity_j_k(self) -> float:
        return float(self.network.energies_j(self.network.at_rest()[None] + 1)["stored"][0])

    def surfaces_c(self, states: Array) -> Array:
        # A matrix product would round differently for different numbers of rows.
        rises = np.ascontiguousarray(states[:, self.specimen]) - self.ambient_c
        return np.asarray(self.ambient_c + (rises[:, None, :] * self.probes).sum(axis=2))

    def truths(self, states: Array, controls: ControlsT) -> Array:
        """What perfect meters would show: a row for each state, a column for each meter."""
        others = self.other_truths(states, controls)
        found, count = np.empty((len(states), len(self.meters))), len(self.meters) - len(self.positions_m)
        for column, meter in enumerate(self.meters[:count]):
            found[:, column] = others[meter.key]
        found[:, count:] = self.surfaces_c(states)
        return found


class HeatedRig(Rig[HeaterControlsT]):
    """A specimen with an electric heater inside, losing heat to the lab by convection and radiation."""

    cut_out_c = 200.0
    heated: Nodes
    heater_shares: Array
    _table: tuple[dict[str, Any], dict[float, Any]] | None = None

    def __init__(self, room: HeaterRoom, chance: Chance, refine: int, emissivity: float, heater_ohm: float) -> None:
        super().__init__(room, chance, refine)
        self.emissivity = chance.scaled("emissivity", emissivity, 0.04) if room.emissivity is None else room.emissivity
        self.heater_ohm = room.heater_resistance_ohm or chance.scaled("heater", heater_ohm, 0.1)

    @abstractmethod
    def local_h(self, rise_k: float, controls: HeaterControlsT) -> Array:
        """h on each exposed node when the surface as a whole is this far above the lab."""

    def convection(self, controls: HeaterControlsT) -> Callable[[float, Array], Array]:
        """h·A on each exposed node, from the mean rise and each node's own temperature in kelvin."""
        at = _tabulated(lambda rise_k: self.local_h(rise_k, controls) * self.areas_m2, self._table_of_h(controls))
        return lambda rise_k, kelvin: at(rise_k)

    def _table_of_h(self, controls: HeaterControlsT) -> dict[float, Any]:
        """For `convection` to fill. h does not follow the dimmer, so it is kept until something else is changed.

        It holds numbers alone. A function would refer to the rig, which could then wait minutes to be freed.
        """
        kept, others = self._table, vars(controls) | {"voltage_v": 0}
        self._table = kept = kept if kept and kept[0] == others else (others, {})
        return kept[1]

    def emissivity_with(self, controls: HeaterControlsT) -> float:
        return self.emissivity

    def expose(self, nodes: Nodes, areas_m2: Array) -> None:
        self.exposed, self.areas_m2 = nodes, areas_m2
        self.network.link_variable(nodes, LAB, "convected")
        self.network.link_variable(nodes, LAB, "radiated")

    def heating(self, controls: HeaterControlsT) -> Array:
        watts = controls.on * controls.voltage_v**2 / self.heater_ohm
        return self.network.heating(self.heated, watts * self.heater_shares)

    def conductances(self, controls: HeaterControlsT) -> Conductances:
        convection_at = self.convection(controls)
        weights = self.areas_m2 / self.areas_m2.sum()
        radiance = self.emissivity_with(controls) * STEFAN_BOLTZMANN_W_M2K4 * self.areas_m2
        lab_k = self.ambient_c + ZERO_C_K

        exposed, lab_squared, steepest = self.exposed, lab_k**2, 4 * radiance

        def at(state: Array) -> tuple[Array, Array]:
            kelvin = state[exposed] + ZERO_C_K
            convection = convection_at(float(weights.dot(kelvin)) - lab_k, kelvin)
            squared = kelvin * kelvin
            radiation = radiance * (squared + lab_squared) * (kelvin + lab_k)
            slope = np.concatenate((1.25 * convection, steepest * squared * kelvin))
            return np.concatenate((convection, radiation)), slope

        return at

    def other_meters(self) -> list[Meter]:
        return [VOLTMETER, AMMETER, AIR]

    def other_truths(self, states: Array, controls: HeaterControlsT) -> dict[str, Array | float]:
        volts = controls.on * controls.voltage_v
        return {"voltage_v": volts, "current_a": volts / self.heater_ohm, "ambient_c": self.ambient_c}


def _tabulated(function: Callable[[float], Array], knots: dict[float, Array]) -> Callable[[float], Array]:
    """`function` of a temperature rise, interpolated in the rise's fourth root, in which h is almost straight."""
    spacing, steps = 0.15, dict[float, Array]()

    def at(rise_k: float) -> Array:
        index, share = divmod(min(abs(rise_k), 1000.0) ** 0.25 / spacing, 1)
        if index not in steps:
            knots.update({one: function((one * spacing) ** 4) for one in (index, index + 1) if one not in knots})
            steps[index] = knots[index + 1] - knots[index]
        return np.asarray(knots[index] + share * steps[index])

    return at


def probe_weights(centres: Array, positions: Array) -> Array:
    """Weights that read cell values at `positions`, by the parabola through the three nearest cells."""
    offsets = centres - np.asarray(positions)[:, None]
    rows, near = np.arange(len(offsets))[:, None], np.argsort(np.abs(offsets), kind="stable")[:, :3]
    own, weights = offsets[rows, near], np.zeros(offsets.shape)
    second, third = own[:, [1, 2, 0]], own[:, [2, 0, 1]]
    weights[rows, near] = second * third / ((second - own) * (third - own))
    return weights
