"""A fluid heated or cooled in a round pipe, with properties at the mean of the inlet and the outlet."""

import math
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from app.errors import InputError
from app.physics.base import ATMOSPHERE_PA, Celsius, Conductivity, Input, Length, Output
from app.physics.correlations import Correlation, Flow
from app.physics.film import H_UNIT
from app.physics.fluids import FLUIDS, FluidName, data_range_c, phase_range_c, properties_at, require_phase
from app.physics.notation import plain
from app.physics.pipe_correlations import LAMINAR_BELOW, PIPE_CORRELATIONS, objections, smooth_friction, usual_for
from app.physics.roots import root_between
from app.physics.validity import Alternative
from app.physics.working import SILENT, Calculation, Working

# How far a wall may be above the boiling point: before bubbles form, and before they blanket it.
_SUPERHEAT_K = {"wall_c": 5.0, "heat_flux_w_m2": 30.0}
_Key = Literal["laminar", "hausen", "sieder_tate", "dittus_boelter", "gnielinski"]


class OwnPipeProperties(Input):
    """Values from your own table, used in place of the built-in ones."""

    conductivity_w_mk: Conductivity | None = None
    viscosity_pa_s: Annotated[float, Field(ge=1e-7, le=1e3)] | None = None
    specific_heat_j_kgk: Annotated[float, Field(ge=10, le=1e5)] | None = None
    density_kg_m3: Annotated[float, Field(ge=1e-6, le=3e4)] | None = None
    prandtl: Annotated[float, Field(ge=1e-3, le=1e6)] | None = None


class PipeProperties(Output):
    conductivity_w_mk: float
    viscosity_pa_s: float
    specific_heat_j_kgk: float
    density_kg_m3: float
    prandtl: float


class PipeStream(Input):
    diameter_m: Length = Field(description="The bore.")
    length_m: Length
    fluid: FluidName = "air"
    pressure_pa: float = Field(ATMOSPHERE_PA, ge=1, le=2e7)
    properties: OwnPipeProperties | None = None
    correlation: _Key | None = Field(None, description="Default: by Re.")

    def properties_at(self, celsius: float, *, built_in: bool = False) -> PipeProperties:
        found = properties_at(self.fluid, celsius, self.pressure_pa)
        own = self.properties.model_dump(exclude_none=True) if self.properties and not built_in else {}
        values = {name: getattr(found, name) for name in PipeProperties.model_fields} | own
        prandtl = values["viscosity_pa_s"] * values["specific_heat_j_kgk"] / values["conductivity_w_mk"]
        return PipeProperties(**values | {"prandtl": own.get("prandtl", prandtl)})


class PipeCase(PipeStream):
    mass_flow_kg_s: float = Field(ge=1e-9, le=1e5)
    inlet_c: Celsius
    wall_c: Celsius | None = Field(None, description="An even wall temperature. Give this or the flux.")
    heat_flux_w_m2: Annotated[float, Field(ge=-1e8, le=1e8)] | None = Field(None, description="Even, into the fluid.")


class PipeProfile(Output):
    positions_m: list[float]
    fluid_c: list[float]
    wall_c: list[float]


class Pipe(Calculation):
    reynolds: float
    prandtl: float
    regime: Literal["laminar", "transitional", "turbulent"]
    nusselt: float
    h_w_m2k: float
    outlet_c: float
    wall_outlet_c: float
    heat_w: float = Field(description="Into the fluid.")
    velocity_m_s: float
    pressure_drop_pa: float = Field(description="Of developed flow in a smooth pipe.")
    properties: PipeProperties = Field(description="As used.")
    correlation: str
    correlation_name: str
    alternatives: list[Alternative]
    profile: PipeProfile = Field(description="With the mean h all along.")


class _Pass(NamedTuple):
    fluid: PipeProperties
    flow: Flow
    nusselt: float
    h_w_m2k: float
    outlet_c: float


def _through(case: PipeCase, chosen: Correlation | None, guess_c: float, work: Working = SILENT) -> _Pass:
    """The outlet that follows from properties taken with this guess of it."""
    work.let(
        {"D": case.diameter_m, "L": case.length_m, r"\dot m": case.mass_flow_kg_s, "T_i": case.inlet_c, "T_o": guess_c}
    )
    name = "Mean temperature, with the outlet found by iteration"
    fluid = case.properties_at(work.step(name, "T_m", r"\frac{<T_i> + <T_o>}{2}", (case.inlet_c + guess_c) / 2, "°C"))
    ratio, flux = 1.0, case.heat_flux_w_m2
    if case.wall_c is not None and not (case.properties and case.properties.viscosity_pa_s):
        ratio = (
            fluid.viscosity_pa_s
            / case.properties_at(min(case.wall_c, phase_range_c(case.fluid, case.pressure_pa)[1])).viscosity_pa_s
        )
    work.let({"k": fluid.conductivity_w_mk, r"\mu": fluid.viscosity_pa_s, "c_p": fluid.specific_heat_j_kgk})
    work.let({"Pr": fluid.prandtl, r"\mu/\mu_w": ratio, r"\rho": fluid.density_kg_m3})
    reynolds = 4 * case.mass_flow_kg_s / (math.pi * case.diameter_m * fluid.viscosity_pa_s)
    flow = Flow(
        fluid.prandtl,
        reynolds=work.step("Reynolds number", "Re", r"\frac{4 * <\dot m>}{\pi * <D> * <\mu>}", reynolds),
        slenderness=case.length_m / case.diameter_m,
        viscosity_ratio=ratio,
        is_even_flux=flux is not None,
        is_cooling=(flux or 0) < 0 if case.wall_c is None else case.wall_c < case.inlet_c,
    )
    nusselt = (chosen or usual_for(flow)).nusselt(flow, work)
    h = work.step(
        "Heat transfer coefficient",
        "h",
        r"\frac{<Nu> * <k>}{<D>}",
        nusselt * fluid.conductivity_w_mk / case.diameter_m,
        H_UNIT,
    )
    area = work.step("Area of the wall", "A", r"\pi * <D> * <L>", math.pi * case.diameter_m * case.length_m, "m²")
    capacity = case.mass_flow_kg_s * fluid.specific_heat_j_kgk
    work.let({"q": flux or 0, "T_w": case.wall_c or 0})
    if case.wall_c is None:
        template, outlet_c = r"<T_i> + \frac{<q> * <A>}{<\dot m> * <c_p>}", case.inlet_c + (flux or 0) * area / capacity
    else:
        template = r"<T_w> - (<T_w> - <T_i>) * \exp\left(-\frac{<h> * <A>}{<\dot m> * <c_p>}\right)"
        outlet_c = case.wall_c - (case.wall_c - case.inlet_c) * math.exp(-h * area / capacity)
    return _Pass(fluid, flow, nusselt, h, work.step("Outlet temperature", "T_o", template, outlet_c, "°C"))


def _outlet_c(case: PipeCase, chosen: Correlation | None, field: str) -> float:
    low, high = phase_range_c(case.fluid, case.pressure_pa)
    sign = 1 if _through(case, chosen, case.inlet_c).outlet_c >= case.inlet_c else -1
    end_c = min(max(sign * math.inf if case.wall_c is None else case.wall_c, low), high)

    def excess(guess_c: float) -> float:
        return sign * (_through(case, chosen, guess_c).outlet_c - guess_c)

    if excess(end_c) > 1e-9:
        fluid = FLUIDS[case.fluid]
        fate = ("condenses", "is beyond this model")[sign > 0] if fluid.is_gas else fluid.fates[sign > 0]
        raise InputError(
            field,
            f"The {fluid.name.lower()} would pass {end_c:.0f} °C before the outlet, where it {fate}. Use more "
            f"flow or less {'heat' if sign > 0 else 'cooling'}.",
        )
    return end_c if excess(end_c) >= 0 else root_between(excess, case.inlet_c, end_c)


def _check_wall(case: PipeCase, wall_c: float, field: str, work: Working) -> None:
    high = phase_range_c(case.fluid, case.pressure_pa)[1]
    if not FLUIDS[case.fluid].is_gas and high < wall_c <= high + _SUPERHEAT_K[field]:
        work.warn(
            "wall_above_boiling",
            f"The wall reaches {wall_c:.0f} °C, which is past the {high:.0f} °C at which this liquid may boil. "
            "Bubbles would raise h.",
        )
    elif wall_c > high and FLUIDS[case.fluid].is_gas:
        raise InputError(field, f"The wall would pass {high:.0f} °C, which is beyond this model.")
    else:
        try:
            require_phase(case.fluid, wall_c, case.pressure_pa, field)
        except InputError as error:
            reason = str(error).replace("Give a higher temperature", "Cool it less")
            raise InputError(field, f"The wall would be at {plain(wall_c, 4)} °C. {reason}") from error


def _check_fluid(case: PipeCase, found: _Pass, speed: float, drop_pa: float, work: Working) -> None:
    mean_c, name = (case.inlet_c + found.outlet_c) / 2, FLUIDS[case.fluid].name.lower()
    low, high = data_range_c(case.fluid)
    if not low <= mean_c <= high:
        work.warn("outside_property_range", f"The properties of {name} are extrapolated to this state.")
    named = case.properties_at(mean_c, built_in=True)
    if any(not 0.5 <= value / getattr(named, key) <= 2 for key, value in found.fluid):
        message = (
            f"Some of your own properties are not within a factor of two of {name}’s. They were used, and "
            f"{name}’s for the rest."
        )
        work.warn("properties_unlike_fluid", message)
    sound_m_s = math.sqrt(1.4 * case.pressure_pa / found.fluid.density_kg_m3)
    if FLUIDS[case.fluid].is_gas and (speed > 0.3 * sound_m_s or drop_pa > 0.1 * case.pressure_pa):
        work.warn(
            "compressible_flow",
            "At this speed or pressure drop the gas expands along the pipe, which is left out here.",
        )


def _profile(case: PipeCase, outlet_c: float, film_k: float, units: float) -> PipeProfile:
    """`units` is h·A/(ṁ·cp), and `film_k` the wall's excess over the fluid at an even flux."""
    shares = np.linspace(0, 1, 41)
    if case.wall_c is None:
        fluid = case.inlet_c + shares * (outlet_c - case.inlet_c)
    else:
        fluid = case.wall_c - (case.wall_c - case.inlet_c) * np.exp(-units * shares)
    wall = fluid + film_k if case.wall_c is None else np.full(len(shares), case.wall_c)
    return PipeProfile(positions_m=(shares * case.length_m).tolist(), fluid_c=fluid.tolist(), wall_c=wall.tolist())


def solve_pipe(case: PipeCase) -> Pipe:
    if (case.wall_c is None) == (case.heat_flux_w_m2 is None):
        raise InputError("wall_c", "Give the wall’s temperature or the heat flux, and not both.")
    work, field = Working(), "heat_flux_w_m2" if case.wall_c is None else "wall_c"
    require_phase(case.fluid, case.inlet_c, case.pressure_pa, "inlet_c")
    if case.wall_c is not None:
        _check_wall(case, case.wall_c, field, work)
    chosen = PIPE_CORRELATIONS.get(case.correlation or "")
    chosen = chosen or usual_for(_through(case, None, _outlet_c(case, None, field)).flow)
    fluid, flow, nusselt, h, outlet_c = found = _through(case, chosen, _outlet_c(case, chosen, field), work)
    if nusselt <= 0:
        raise InputError(
            "correlation", f"At Re = {plain(flow.reynolds)} the flow is laminar, and {chosen.name} gives no answer."
        )
    capacity, film_k = case.mass_flow_kg_s * fluid.specific_heat_j_kgk, (case.heat_flux_w_m2 or 0) / h
    heat_w = work.step(
        "Heat into the fluid", "Q", r"<\dot m> * <c_p> * (<T_o> - <T_i>)", capacity * (outlet_c - case.inlet_c), "W"
    )
    if case.wall_c is None:
        _check_wall(
            case,
            work.step("The wall at the outlet", "T_w", r"<T_o> + \frac{<q>}{<h>}", outlet_c + film_k, "°C"),
            field,
            work,
        )
    speed = 4 * case.mass_flow_kg_s / (fluid.density_kg_m3 * math.pi * case.diameter_m**2)
    work.step("Mean speed", "u", r"\frac{4 * <\dot m>}{<\rho> * \pi * <D>^2}", speed, "m/s")
    if flow.reynolds < LAMINAR_BELOW:
        friction = work.step("Friction factor", "f", r"\frac{64}{<Re>}", 64 / flow.reynolds)
    else:
        friction = smooth_friction(flow.reynolds, SILENT if chosen.key == "gnielinski" else work)
    drop_pa = friction * flow.slenderness * fluid.density_kg_m3 * speed**2 / 2
    work.step("Pressure drop", r"\Delta p", r"\frac{<f> * <L> * <\rho> * <u>^2}{2 * <D>}", drop_pa, "Pa")
    if FLUIDS[case.fluid].is_gas and max(drop_pa, fluid.density_kg_m3 * speed**2 / 1.4) > case.pressure_pa:
        raise InputError(
            "mass_flow_kg_s",
            "This pipe cannot pass so much gas at this pressure: it would choke. Use less flow, a wider bore or a "
            "higher pressure.",
        )
    for objection in objections(chosen, flow):
        work.warn("outside_correlation_range", f"{chosen.name} is being stretched: {objection}.")
    if LAMINAR_BELOW <= flow.reynolds < 4000:
        work.warn("transitional_flow", "From Re 2300 to 4000 turbulence comes and goes, so any h is rough.")
    _check_fluid(case, found, speed, drop_pa, work)
    profile = _profile(case, outlet_c, film_k, h * math.pi * case.diameter_m * case.length_m / capacity)
    others = [
        (one, one.nusselt(flow, SILENT), objections(one, flow))
        for one in PIPE_CORRELATIONS.values()
        if one is not chosen
    ]
    return Pipe(
        reynolds=flow.reynolds,
        prandtl=flow.prandtl,
        regime="laminar" if flow.reynolds < LAMINAR_BELOW else "transitional" if flow.reynolds < 4000 else "turbulent",
        nusselt=nusselt,
        h_w_m2k=h,
        outlet_c=outlet_c,
        wall_outlet_c=profile.wall_c[-1],
        heat_w=heat_w,
        velocity_m_s=speed,
        pressure_drop_pa=drop_pa,
        properties=fluid,
        correlation=chosen.key,
        correlation_name=chosen.name,
        alternatives=[
            Alternative(
                key=one.key,
                name=one.name,
                nusselt=own,
                h_w_m2k=h * own / nusselt,
                valid=not faults,
                note="; ".join(faults),
            )
            for one, own, faults in others
            if own > 0
        ],
        profile=profile,
        steps=work.steps,
        warnings=work.warnings,
    )
