"""Heat from a body to the fluid around it: from its temperature, from its power, or one against the other."""

from pydantic import Field

from app.errors import InputError
from app.physics import validity
from app.physics.balance import Measured, compare
from app.physics.base import STEFAN_BOLTZMANN_W_M2K4, ZERO_C_K, Celsius, Fraction, Output, Power, radiation_h
from app.physics.film import Forced, Surroundings, film_at
from app.physics.fluids import FLUIDS, phase_range_c, require_phase
from app.physics.roots import root_between
from app.physics.validity import Alternative, PlateCriterion
from app.physics.working import Calculation, Working


class ConvectionCase(Surroundings):
    surface_c: Celsius | None = Field(None, description="Alone, it gives the heat.")
    power_w: Power | None = Field(
        None, description="Alone, it gives the surface temperature. With surface_c, it is compared with theory."
    )
    efficiency: Fraction = Field(1.0, description="The share of power_w that reaches the surface.")
    emissivity: Fraction = Field(0.0, description="0 leaves radiation out.")


class FluidProperties(Output):
    conductivity_w_mk: float
    kinematic_viscosity_m2_s: float
    prandtl: float
    expansion_per_k: float


class Convection(Calculation):
    surface_c: float
    ambient_c: float
    film_c: float
    area_m2: float
    properties: FluidProperties = Field(description="As used.")
    grashof: float
    rayleigh: float
    prandtl: float
    nusselt: float
    h_w_m2k: float
    resistance_k_w: float | None = Field(description="1/(h·A). Null when h is 0.")
    convection_w: float = Field(description="Negative when the body gains heat.")
    radiation_w: float
    correlation: str
    correlation_name: str
    alternatives: list[Alternative]
    plate_criterion: PlateCriterion | None
    forced: Forced | None
    measured: Measured | None


def solve_convection(case: ConvectionCase) -> Convection:
    work = Working()
    chosen = case.chosen_correlation()
    require_phase(case.fluid, case.ambient_c, case.pressure_pa, "ambient_c")
    area = case.body.area_m2(work)
    supplied = None
    if case.power_w is not None:
        work.let({"P": case.power_w, r"\eta": case.efficiency})
        supplied = work.step("Heat reaching the surface", "Q", r"<\eta> * <P>", case.efficiency * case.power_w, "W")
    if case.surface_c is not None:
        surface_c = case.surface_c
        require_phase(case.fluid, surface_c, case.pressure_pa, "surface_c")
    elif supplied is not None:
        surface_c = _surface_for(case, supplied / area)
    else:
        raise InputError("surface_c", "Give the surface temperature, the power, or both.")

    film = film_at(case, surface_c, work)
    difference = surface_c - case.ambient_c
    conductance = film.h_w_m2k * area
    resistance = None
    if conductance > 1e-100:
        resistance = work.step("Convective resistance", "R", r"\frac{1}{<h> * <A>}", 1 / conductance, "K/W")
    convection = work.step("Heat by convection", "Q_c", r"<h> * <A> * <\Delta T>", conductance * difference, "W")
    black = radiation_h(1.0, surface_c, case.ambient_c) * area * difference
    radiation = _radiation(case, surface_c, black, work)

    plate = validity.plate_criterion(case, film, work)
    validity.check_correlation(film, chosen, plate, work)
    validity.check_fluid(case, surface_c, film, work)
    measured = None
    if supplied is not None and case.surface_c is not None:
        measured = compare(supplied, convection, radiation, black, area, difference, work)
    elif supplied is not None:
        name = "Check: the surface temperature was found by iteration, so that this equals Q"
        work.step(name, "Q_c + Q_r", "<Q_c> + <Q_r>", convection + radiation, "W")
        if abs(convection + radiation - supplied) > 1e-3 * abs(supplied) + 1e-9:
            work.warn(
                "outside_correlation_range",
                f"{chosen.name} jumps here, so no temperature sheds exactly this power. This is the nearest.",
            )
    k, nu, prandtl, beta, _ = film.properties
    return Convection(
        surface_c=surface_c,
        ambient_c=case.ambient_c,
        film_c=film.film_c,
        area_m2=area,
        properties=FluidProperties(
            conductivity_w_mk=k, kinematic_viscosity_m2_s=nu, prandtl=prandtl, expansion_per_k=beta
        ),
        grashof=film.grashof,
        rayleigh=film.flow.rayleigh,
        prandtl=prandtl,
        nusselt=film.nusselt,
        h_w_m2k=film.h_w_m2k,
        resistance_k_w=resistance,
        convection_w=convection,
        radiation_w=radiation,
        correlation=chosen.key,
        correlation_name=chosen.name,
        alternatives=validity.alternatives(case, film, chosen, plate),
        plate_criterion=plate,
        forced=film.forced,
        measured=measured,
        steps=work.steps,
        warnings=work.warnings,
    )


def _radiation(case: ConvectionCase, surface_c: float, black_w: float, work: Working) -> float:
    if not case.emissivity:
        work.let({"Q_r": 0.0})
        return 0.0
    if not FLUIDS[case.fluid].is_gas:
        work.warn(
            "opaque_fluid", "A liquid absorbs thermal radiation at once, so this radiation is too high. Use ε = 0."
        )
    work.let({r"\varepsilon": case.emissivity, r"\sigma": STEFAN_BOLTZMANN_W_M2K4})
    work.let({"T_s": surface_c + ZERO_C_K, r"T_\infty": case.ambient_c + ZERO_C_K})
    template = r"<\varepsilon> * <\sigma> * <A> * (<T_s>^4 - <T_\infty>^4)"
    return work.step("Heat by radiation, with T in kelvin", "Q_r", template, case.emissivity * black_w, "W")


def _surface_for(case: ConvectionCase, flux_w_m2: float) -> float:
    """The surface temperature nearest ambient that sheds this flux. Near 4 °C water can have several."""
    if flux_w_m2 == 0:
        return case.ambient_c
    sign = 1 if flux_w_m2 > 0 else -1
    limit_c = phase_range_c(case.fluid, case.pressure_pa)[sign > 0]
    reach = abs(limit_c - case.ambient_c)

    def excess(rise: float) -> float:
        surface_c = case.ambient_c + sign * rise
        h = film_at(case, surface_c).h_w_m2k + radiation_h(case.emissivity, surface_c, case.ambient_c)
        return h * rise - abs(flux_w_m2)

    low, growth = 0.0, 4.0 if FLUIDS[case.fluid].is_gas else 1.2
    while low < reach:
        high = min(max(low * growth, 0.5), reach)
        if excess(high) >= 0:
            return case.ambient_c + sign * root_between(excess, low, high)
        low = high
    if FLUIDS[case.fluid].is_gas:
        fate = "beyond the range of this model" if sign > 0 else "where the gas condenses"
    else:
        fate = f"where the {FLUIDS[case.fluid].name.lower()} {FLUIDS[case.fluid].fates[sign > 0]}"
    raise InputError(
        "power_w", f"This power would take the surface past {limit_c:.0f} °C, {fate}. Check it and the size."
    )
