"""Whether a convection result can be trusted: the correlation's range, the plate criterion, the fluid's state."""

import math

from app.physics.base import ZERO_C_K, Output
from app.physics.bodies import InclinedPlate, VerticalCylinder
from app.physics.correlations import Correlation
from app.physics.film import Film, Surroundings
from app.physics.fluids import FITTED_GASES, FLUIDS, WATER_DENSEST_C, data_range_c, properties_at
from app.physics.notation import plain
from app.physics.working import SILENT, Working

_TYPED = {"conductivity_w_mk": "k", "kinematic_viscosity_m2_s": "ν", "prandtl": "Pr", "expansion_per_k": "β"}


class PlateCriterion(Output):
    """A vertical cylinder acts as a plate when its diameter is at least 35·L/Gr^¼."""

    min_diameter_m: float | None
    met: bool


class Alternative(Output):
    """Another correlation for the same shape, for natural convection alone."""

    key: str
    name: str
    nusselt: float
    h_w_m2k: float
    valid: bool
    note: str


def plate_criterion(case: Surroundings, film: Film, work: Working = SILENT) -> PlateCriterion | None:
    if not isinstance(case.body, VerticalCylinder):
        return None
    if film.grashof == 0:
        return PlateCriterion(min_diameter_m=None, met=False)
    least = 35 * case.body.height_m / film.grashof**0.25
    work.step("Least diameter that acts as a plate", "D_{min}", r"\frac{35 * <L>}{<Gr>^{1/4}}", least, "m")
    return PlateCriterion(min_diameter_m=least, met=case.body.diameter_m >= least)


def alternatives(
    case: Surroundings, film: Film, chosen: Correlation, plate: PlateCriterion | None
) -> list[Alternative]:
    found = []
    for other in case.body.natural:
        if other is not chosen:
            faults = other.breaches(film.flow)
            if plate and other.is_plate_form and not plate.met:
                faults.append("the cylinder is too slender to be a plate")
            nusselt = other.nusselt(film.flow, SILENT)
            h = nusselt * film.properties.conductivity_w_mk / case.body.scale_m
            note = "; ".join(faults)
            found.append(
                Alternative(key=other.key, name=other.name, nusselt=nusselt, h_w_m2k=h, valid=not faults, note=note)
            )
    return found


def check_correlation(film: Film, chosen: Correlation, plate: PlateCriterion | None, work: Working) -> None:
    if film.forced and film.forced.regime == "forced":
        return
    for breach in chosen.breaches(film.flow):
        work.warn("outside_correlation_range", f"{chosen.name} is being stretched: {breach}.")
    if plate and chosen.is_plate_form and not plate.met:
        needed = f" It would need a diameter of {plain(plate.min_diameter_m)} m." if plate.min_diameter_m else ""
        work.warn(
            "not_a_plate",
            f"This cylinder is too slender to be treated as a plate, so this h is too low.{needed} "
            "Popiel's correlation allows for the curvature.",
        )


def _check_tilt(plate: InclinedPlate, film: Film, work: Working) -> None:
    if plate.tilt_deg > 60:
        reason = (
            "hold to 60° from the vertical. Beyond that this h is too low, and a horizontal plate is the better guide"
        )
    elif plate.tilt_deg and not film.flow.is_trapped:
        reason = (
            "are for a hot face that looks down, or a cold one up. From this face the fluid lifts off, so "
            "the real h is higher"
        )
    else:
        return
    work.warn("outside_correlation_range", f"The vertical forms, with g·cos(tilt), {reason}.")


def check_fluid(case: Surroundings, surface_c: float, film: Film, work: Working) -> None:
    name = FLUIDS[case.fluid].name.lower()
    low, high = data_range_c(case.fluid)
    if not low <= film.film_c <= high or (case.fluid in FITTED_GASES and case.pressure_pa > 5e5):
        work.warn("outside_property_range", f"The properties of {name} are extrapolated to this state.")
    check_properties(case, film.film_c, work)
    if isinstance(case.body, InclinedPlate) and not (film.forced and film.forced.regime == "forced"):
        _check_tilt(case.body, film, work)
    if FLUIDS[case.fluid].is_gas:
        _check_gas(case, film, work)
    elif case.fluid == "water" and min(surface_c, case.ambient_c) < WATER_DENSEST_C + 1 and surface_c != case.ambient_c:
        work.warn(
            "density_maximum",
            "Water is densest at 4 °C. Near there β passes through zero and the flow can reverse, so no single "
            "β describes it. |β| is used, and h may be far out.",
        )


def check_properties(case: Surroundings, film_c: float, work: Working) -> None:
    """Typed values that cannot be the named fluid's: most often another fluid's, left in the form."""
    if case.properties is None:
        return
    named, own_beta = properties_at(case.fluid, film_c, case.pressure_pa), case.properties.expansion_per_k
    ratios = case.properties.unlike(named)
    # Water's β passes through zero, so a cold film's says little.
    if own_beta is not None and abs(named.expansion_per_k) > 5e-5:
        at_ambient = properties_at(case.fluid, case.ambient_c, case.pressure_pa).expansion_per_k
        if not any(0.5 * beta <= own_beta <= 2 * beta for beta in (named.expansion_per_k, at_ambient)):
            ratios["expansion_per_k"] = own_beta / named.expansion_per_k
    if not ratios:
        return
    name = FLUIDS[case.fluid].name.lower()
    listed = ", ".join(f"{_TYPED[key]} is {plain(ratio, 2)} times" for key, ratio in ratios.items())
    beta = "" if own_beta is not None else f" β is that of {'water' if case.hides_liquid() else name}."
    work.warn(
        "properties_unlike_fluid",
        f"Your own {listed} that of {name}. Your values were used, so this is not a result for {name}.{beta} "
        "Clear them, or choose the fluid that they belong to.",
    )


def _check_gas(case: Surroundings, film: Film, work: Working) -> None:
    # Kinetic theory: the mean free path is ν·√(π·ρ/(2·p)), and sound travels at √(γ·p/ρ).
    slowness_s_m = math.sqrt(film.properties.density_kg_m3 / case.pressure_pa)
    free_path_m = film.properties.kinematic_viscosity_m2_s * slowness_s_m * math.sqrt(math.pi / 2)
    if free_path_m > 0.01 * min(case.body.scale_m, case.body.stream_scale_m):
        work.warn(
            "rarefied_gas",
            f"Molecules travel {plain(free_path_m, 2)} m between collisions, which is not small beside the body. "
            "The correlations assume a continuum, so the real h is lower.",
        )
    if case.velocity_m_s * slowness_s_m / math.sqrt(1.4) > 0.3:
        work.warn("compressible_flow", "Above Mach 0.3 the stream heats the body, which is left out here.")
    if case.pressure_pa > 2e5 or film.film_c < -75:
        real = properties_at(case.fluid, film.film_c, case.pressure_pa).expansion_per_k
        is_own = case.properties is not None and case.properties.expansion_per_k is not None
        if abs(real * (film.film_c + ZERO_C_K) - 1) > 0.1 and not is_own:
            work.warn(
                "non_ideal_gas", f"β = 1/T is used, but the real gas has {plain(real)} 1/K. Give that as your own β."
            )
