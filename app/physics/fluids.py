"""Fluid properties from CoolProp, and the temperatures between which each fluid keeps its phase."""

import os
import threading
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

from app.errors import InputError
from app.physics.base import ATMOSPHERE_PA, HOTTEST_C, ZERO_C_K
from app.physics.gap import FILL_GASES, GAS_DATA_RANGE_C
from app.physics.roots import root_between

FluidName = Literal[
    "air",
    "water",
    "nitrogen",
    "oxygen",
    "argon",
    "helium",
    "hydrogen",
    "carbon_dioxide",
    "krypton",
    "xenon",
    "oil",
    "water_glycol",
]
WATER_DENSEST_C = 3.98


class Fluid(NamedTuple):
    name: str
    coolprop: str
    is_gas: bool = True
    fates: tuple[str, str] = ("freezes", "boils")  # of a liquid, below its range and above


FLUIDS: dict[str, Fluid] = {
    "air": Fluid("Air", "Air"),
    "water": Fluid("Water", "Water", is_gas=False),
    "nitrogen": Fluid("Nitrogen", "Nitrogen"),
    "oxygen": Fluid("Oxygen", "Oxygen"),
    "argon": Fluid("Argon", "Argon"),
    "helium": Fluid("Helium", "Helium"),
    "hydrogen": Fluid("Hydrogen", "Hydrogen"),
    "carbon_dioxide": Fluid("Carbon dioxide", "CarbonDioxide"),
    "krypton": Fluid("Krypton", "Krypton"),
    "xenon": Fluid("Xenon", "Xenon"),
    "oil": Fluid("Heat-transfer oil", "T66", False, ("is too cold for its data", "boils or breaks down")),
    "water_glycol": Fluid("Water with 30 % glycol", "MEG", False, ("freezes", "may boil")),
}
# CoolProp's incompressibles, with their ranges in °C: Therminol 66, and ethylene glycol by mass.
_MIXED = {"oil": (0.0, 345.0), "water_glycol": (-14.5, 100.0)}
# CoolProp has no conductivity or viscosity for these, so they take the ISO 15099 fits.
FITTED_GASES = ("krypton", "xenon")


class Properties(NamedTuple):
    conductivity_w_mk: float
    kinematic_viscosity_m2_s: float
    prandtl: float
    expansion_per_k: float
    density_kg_m3: float

    @property
    def viscosity_pa_s(self) -> float:
        return self.kinematic_viscosity_m2_s * self.density_kg_m3

    @property
    def specific_heat_j_kgk(self) -> float:
        return self.prandtl * self.conductivity_w_mk / self.viscosity_pa_s


_import_lock = threading.Lock()
_per_thread = threading.local()


@cache
def _coolprop() -> Any:
    # Without its superancillaries CoolProp loads ten times sooner, but says so on standard output.
    os.environ.setdefault("COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY", "1")
    with _import_lock, open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        stdout = os.dup(1)
        os.dup2(nowhere.fileno(), 1)
        try:
            from CoolProp import CoolProp
        finally:
            os.dup2(stdout, 1)
            os.close(stdout)
    return CoolProp


def _state(fluid: str) -> Any:
    """This thread's own state: one shared between threads silently returns wrong values."""
    states = _per_thread.__dict__
    if fluid not in states:
        states[fluid] = _coolprop().AbstractState("INCOMP" if fluid in _MIXED else "HEOS", FLUIDS[fluid].coolprop)
        if fluid == "water_glycol":
            states[fluid].set_mass_fractions([0.3])
    return states[fluid]


@lru_cache(maxsize=256)
def phase_range_c(fluid: str, pressure_pa: float) -> tuple[float, float]:
    """The temperatures between which a liquid is a liquid, or a gas is a gas."""
    if fluid in _MIXED:
        return _MIXED[fluid][0], _top_of_mixed_c(fluid, pressure_pa)
    state, is_gas = _state(fluid), FLUIDS[fluid].is_gas
    if pressure_pa >= 0.99 * state.p_critical():
        boils_k = state.T_critical()
    elif pressure_pa > state.trivial_keyed_output(_coolprop().iP_triple) * 1.01:
        try:
            state.update(_coolprop().PQ_INPUTS, pressure_pa, 1.0)
            boils_k = state.T()
        except ValueError:
            boils_k = state.T_critical() if is_gas else state.Ttriple()
    else:
        boils_k = state.Ttriple()
    if is_gas:
        return max(boils_k, state.Tmin()) + 0.5 - ZERO_C_K, HOTTEST_C
    if boils_k < ZERO_C_K + 0.1:
        raise InputError("pressure_pa", "Water cannot be a liquid at so low a pressure.")
    return 0.0, boils_k - 0.01 - ZERO_C_K


def _top_of_mixed_c(fluid: str, pressure_pa: float) -> float:
    """Glycol raises water's boiling point by a few kelvin, which are left as a margin."""
    top_c, state = _MIXED[fluid][1], _state(fluid)
    if fluid == "water_glycol":
        return min(top_c, phase_range_c("water", pressure_pa)[1])

    def excess(celsius: float) -> float:
        state.update(_coolprop().QT_INPUTS, 0, celsius + ZERO_C_K)
        return float(state.p() - pressure_pa)

    return top_c if excess(top_c) <= 0 else 71.0 if excess(71) >= 0 else root_between(excess, 71, top_c) - 0.01


def _mixed_at(fluid: str, celsius: float) -> Properties:
    state, (low, high) = _state(fluid), _MIXED[fluid]

    def density(at_c: float) -> float:
        state.update(_coolprop().PT_INPUTS, 1e6, at_c + ZERO_C_K)  # the pressure only has to stop it boiling
        return float(state.rhomass())

    middle = min(max(celsius, low + 0.5), high - 0.5)
    fall, rho = density(middle - 0.5) - density(middle + 0.5), density(min(max(celsius, low), high))
    k, mu = state.conductivity(), state.viscosity()
    return Properties(k, mu / rho, mu * state.cpmass() / k, fall / rho, rho)


def data_range_c(fluid: str) -> tuple[float, float]:
    """Where the property data are fitted. Beyond it they are extrapolated."""
    if fluid in FITTED_GASES:
        return GAS_DATA_RANGE_C
    if fluid in _MIXED:
        return _MIXED[fluid]
    state = _state(fluid)
    return state.Tmin() - ZERO_C_K - 0.02, state.Tmax() - ZERO_C_K


def require_phase(fluid: str, celsius: float, pressure_pa: float, field: str) -> None:
    """Refuse a temperature at which the fluid would freeze, boil or condense."""
    low, high = phase_range_c(fluid, pressure_pa)
    if low <= celsius <= high:
        return
    name = FLUIDS[fluid].name
    if celsius > high:
        reason = f"{name} {FLUIDS[fluid].fates[1]} at {high:.2f} °C at this pressure, and boiling is not modelled."
    elif FLUIDS[fluid].is_gas:
        reason = f"{name} condenses at about {low:.0f} °C at this pressure. Give a higher temperature."
    else:
        reason = f"{name} {FLUIDS[fluid].fates[0]} below {low:g} °C. Give a higher temperature."
    raise InputError(field, reason)


@lru_cache(maxsize=8192)
def properties_at(fluid: str, celsius: float, pressure_pa: float = ATMOSPHERE_PA) -> Properties:
    """Properties of the real fluid. The temperature must be inside `phase_range_c`."""
    kelvin = celsius + ZERO_C_K
    if fluid in FITTED_GASES:
        k, mu, cp, rho = FILL_GASES[fluid].at(kelvin, pressure_pa)
        return Properties(k, mu / rho, mu * cp / k, 1 / kelvin, rho)
    if fluid in _MIXED:
        return _mixed_at(fluid, celsius)
    state = _state(fluid)
    try:
        # CoolProp's water starts at the triple point, 0.01 °C.
        state.update(_coolprop().PT_INPUTS, pressure_pa, kelvin if FLUIDS[fluid].is_gas else max(kelvin, 273.17))
        k, mu, cp, rho = state.conductivity(), state.viscosity(), state.cpmass(), state.rhomass()
        if k > 0 and mu > 0 and cp > 0:
            return Properties(k, mu / rho, mu * cp / k, state.isobaric_expansion_coefficient(), rho)
    except ValueError:
        pass
    name = FLUIDS[fluid].name.lower()
    raise InputError("fluid", f"There are no data for {name} at {celsius:.4g} °C and {pressure_pa:.6g} Pa.")
