"""The heat transfer coefficient of a body at a known surface temperature."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from app.errors import InputError
from app.physics import correlations
from app.physics.base import ATMOSPHERE_PA, GRAVITY_M_S2, ZERO_C_K, Celsius, Conductivity, Input, Output
from app.physics.bodies import Body, VerticalPlate
from app.physics.correlations import Correlation, Flow
from app.physics.fluids import FLUIDS, FluidName, Properties, properties_at
from app.physics.working import SILENT, Working

H_UNIT = "W/(m²·K)"


class OwnProperties(Input):
    """Values from your own table, used in place of the built-in ones."""

    conductivity_w_mk: Conductivity | None = None
    kinematic_viscosity_m2_s: Annotated[float, Field(ge=1e-9, le=10)] | None = None
    prandtl: Annotated[float, Field(ge=1e-3, le=1e6)] | None = None
    expansion_per_k: Annotated[float, Field(ge=-1, le=1)] | None = None

    def unlike(self, named: Properties) -> dict[str, float]:
        """How many times the named fluid's each value is, for those more than a factor of two away."""
        given = self.model_dump(exclude_none=True, exclude={"expansion_per_k"})
        ratios = {name: value / getattr(named, name) for name, value in given.items()}
        return {name: ratio for name, ratio in ratios.items() if not 0.5 <= ratio <= 2}


class PowerLaw(Input):
    """Nu = c·Raⁿ."""

    c: float = Field(ge=1e-4, le=100)
    n: float = Field(ge=0, le=1)


class Conditions(Input):
    """The fluid, and how h is to be worked out."""

    fluid: FluidName = "air"
    pressure_pa: float = Field(ATMOSPHERE_PA, ge=1, le=2e7)
    gravity_m_s2: float = Field(GRAVITY_M_S2, ge=0, le=1e4)
    velocity_m_s: float = Field(0.0, ge=0, le=300, description="Adds forced convection.")
    beta_at: Literal["film", "ambient"] = Field("film", description="The temperature at which β is taken.")
    properties: OwnProperties | None = None
    correlation: Annotated[str, Field(max_length=40)] | PowerLaw | None = Field(
        None, description="A key from GET /correlations, or your own constants. Default: the shape's first."
    )


class Surroundings(Conditions):
    """A body in a fluid: all that h depends on, apart from the surface temperature."""

    body: Body
    ambient_c: Celsius = Field(description="The fluid far from the body, and the walls that it radiates to.")

    def chosen_correlation(self) -> Correlation:
        if self.correlation is None:
            return self.body.natural[0]
        if isinstance(self.correlation, PowerLaw):
            return correlations.power_law(self.correlation.c, self.correlation.n)
        for correlation in self.body.natural:
            if correlation.key == self.correlation:
                return correlation
        keys = ", ".join(correlation.key for correlation in self.body.natural)
        raise InputError("correlation", f"For this shape choose one of: {keys}; or give c and n.")

    def properties_at(self, celsius: float) -> Properties:
        found = properties_at(self.fluid, celsius, self.pressure_pa)
        return found._replace(**self.properties.model_dump(exclude_none=True)) if self.properties else found

    def hides_liquid(self) -> bool:
        """Whether a gas is named, while the typed properties are a liquid's and leave β out."""
        own = self.properties
        if own is None or own.expansion_per_k is not None or not FLUIDS[self.fluid].is_gas:
            return False
        gas = properties_at(self.fluid, self.ambient_c, self.pressure_pa)
        # k·Pr/ν is ρ·cp, which is a thousand times larger in a liquid. A dense gas differs in ν alone.
        typed, named = (k * prandtl / nu for k, nu, prandtl, *_ in (self.properties_at(self.ambient_c), gas))
        return typed > 30 * named and len(own.unlike(gas)) >= 2


class Forced(Output):
    reynolds: float
    nusselt: float = Field(description="Of the stream alone.")
    richardson: float = Field(description="Gr/Re², with both on the length that Gr uses.")
    h_w_m2k: float = Field(description="Of the stream alone.")
    regime: Literal["natural", "mixed", "forced"]
    correlation: str


class Film(NamedTuple):
    film_c: float
    properties: Properties
    flow: Flow
    grashof: float
    nusselt: float
    h_w_m2k: float
    forced: Forced | None


# Below this a stream is no stream, and Gr/Re² would overflow.
_STILL_M_S = 1e-12


def film_at(case: Surroundings, surface_c: float, work: Working = SILENT) -> Film:
    """Natural convection, blended with forced convection when there is a stream."""
    length = case.body.scale_m
    work.let({"T_s": surface_c, r"T_\infty": case.ambient_c, "g": case.gravity_m_s2, "L": length})
    film_c = work.step(
        "Film temperature", "T_f", r"\frac{<T_s> + <T_\infty>}{2}", (surface_c + case.ambient_c) / 2, "°C"
    )
    difference = work.step(
        "Temperature difference", r"\Delta T", r"<T_s> - <T_\infty>", surface_c - case.ambient_c, "K"
    )
    fluid = case.properties_at(film_c)
    k, nu, prandtl, _, density = fluid
    work.let({"k": k, r"\nu": nu, "Pr": prandtl})
    beta = _expansion(case, fluid, film_c, work)
    gravity = case.body.driving_gravity(case.gravity_m_s2, work)
    grashof = work.step(
        "Grashof number",
        "Gr",
        r"\frac{<g> * \left|<\beta> * <\Delta T>\right| * <L>^3}{<\nu>^2}",
        gravity * abs(beta * difference) * length**3 / nu**2,
    )
    rayleigh = work.step("Rayleigh number", "Ra", "<Gr> * <Pr>", grashof * prandtl)
    is_trapped = case.body.traps(is_rising=beta * difference >= 0)
    flow = Flow(prandtl, rayleigh, slenderness=length / case.body.stream_scale_m, is_trapped=is_trapped)
    nusselt = case.chosen_correlation().nusselt(flow, work)
    h, forced = nusselt * k / length, None
    if case.velocity_m_s > _STILL_M_S:
        work.step("Natural convection alone", "h_n", r"\frac{<Nu> * <k>}{<L>}", h, H_UNIT)
        forced, at_rest = _forced(case, surface_c, fluid, grashof, work)
        h = blend(h, forced.h_w_m2k, at_rest, work)
        nusselt = work.step("Nusselt number of the two together", "Nu", r"\frac{<h> * <L>}{<k>}", h * length / k)
    else:
        work.step("Heat transfer coefficient", "h", r"\frac{<Nu> * <k>}{<L>}", h, H_UNIT)
    return Film(film_c, Properties(k, nu, prandtl, beta, density), flow, grashof, nusselt, h, forced)


def still_air(height_m: float, ambient_c: float) -> Surroundings:
    """A vertical face in a room."""
    return Surroundings(body=VerticalPlate(shape="vertical_plate", height_m=height_m, width_m=1), ambient_c=ambient_c)


def blend(natural: float, forced: float, at_rest: float, work: Working = SILENT) -> float:
    """Churchill's cube rule, with the conduction that both coefficients contain counted once.

    `at_rest` is the forced coefficient at zero velocity, so the result tends to `natural` as the stream dies.
    """
    shared = min(at_rest, natural)
    work.let({"h_0": at_rest, "h_b": shared})
    base = "<h_0>" if shared == at_rest else "<h_b>"
    return work.step(
        "Heat transfer coefficient, blended",
        "h",
        base + r" + \left[(<h_n> - " + base + r")^3 + (<h_f> - <h_0>)^3\right]^{1/3}",
        shared + ((natural - shared) ** 3 + max(forced - at_rest, 0.0) ** 3) ** (1 / 3),
        H_UNIT,
    )


def _expansion(case: Surroundings, fluid: Properties, film_c: float, work: Working) -> float:
    is_own = case.properties is not None and case.properties.expansion_per_k is not None
    celsius, symbol = (film_c, "T_f") if case.beta_at == "film" else (case.ambient_c, r"T_\infty")
    if case.hides_liquid():
        beta = _expansion_of_typed_liquid(fluid, celsius)
        work.let({r"\beta": beta})
        return beta
    if FLUIDS[case.fluid].is_gas and not is_own:
        template = rf"\frac{{1}}{{<{symbol}> + 273.15}}"
        return work.step("Expansion coefficient", r"\beta", template, 1 / (celsius + ZERO_C_K), "1/K")
    beta = (fluid if case.beta_at == "film" else case.properties_at(celsius)).expansion_per_k
    work.let({r"\beta": beta})
    return beta


def _expansion_of_typed_liquid(typed: Properties, celsius: float) -> float:
    """Water's, if the values are within those of water from freezing to boiling."""
    k, nu, prandtl, *_ = typed
    if 0.5 <= k <= 0.72 and 2.5e-7 <= nu <= 1.9e-6 and 1.5 <= prandtl <= 14:
        return properties_at("water", min(max(celsius, 0), 99)).expansion_per_k
    raise InputError(
        "properties.expansion_per_k",
        "Your properties are a liquid's, and β = 1/T holds only for a gas. Give the liquid's own β.",
    )


def _forced(
    case: Surroundings, surface_c: float, fluid: Properties, grashof: float, work: Working
) -> tuple[Forced, float]:
    """The stream alone, and the h that its correlation gives at zero velocity."""
    correlation, length, ratio = case.body.forced, case.body.stream_scale_m, 1.0
    on_gr_length = case.velocity_m_s * case.body.scale_m / fluid.kinematic_viscosity_m2_s
    k, nu = "k", r"\nu"
    if correlation is correlations.WHITAKER:  # fitted with free-stream properties and a viscosity ratio
        fluid, wall = case.properties_at(case.ambient_c), case.properties_at(surface_c)
        k, nu = r"k_\infty", r"\nu_\infty"
        if not (case.properties and case.properties.kinematic_viscosity_m2_s):
            ratio = fluid.kinematic_viscosity_m2_s * fluid.density_kg_m3
            ratio /= wall.kinematic_viscosity_m2_s * wall.density_kg_m3
        work.let({k: fluid.conductivity_w_mk, nu: fluid.kinematic_viscosity_m2_s})
        work.let({r"Pr_\infty": fluid.prandtl, r"\mu_\infty/\mu_s": ratio})
    size = "L" if isinstance(case.body, VerticalPlate) else r"\ell" if correlation is correlations.ALONG_PLATE else "D"
    work.let({"u": case.velocity_m_s, size: length})
    reynolds = case.velocity_m_s * length / fluid.kinematic_viscosity_m2_s
    work.step("Reynolds number", "Re", rf"\frac{{<u> * <{size}>}}{{<{nu}>}}", reynolds)
    richardson = work.step(
        "Buoyancy against inertia",
        "Gr/Re^2",
        r"\frac{<g> * \left|<\beta> * <\Delta T>\right| * <L>}{<u>^2}",
        grashof / on_gr_length**2,
    )
    flow = Flow(fluid.prandtl, reynolds=reynolds, viscosity_ratio=ratio)
    nusselt = correlation.nusselt(flow, work)
    per_nusselt = fluid.conductivity_w_mk / length
    h = work.step(
        "Forced convection alone", "h_f", rf"\frac{{<Nu_f> * <{k}>}}{{<{size}>}}", nusselt * per_nusselt, H_UNIT
    )
    if richardson < 10:  # beyond that the stream hardly counts, so neither does its correlation's range
        for breach in correlation.breaches(flow):
            work.warn("outside_correlation_range", f"{correlation.name} is being stretched: {breach}.")
    forced = Forced(
        reynolds=reynolds,
        nusselt=nusselt,
        richardson=richardson,
        h_w_m2k=h,
        regime="forced" if richardson < 0.1 else "natural" if richardson > 10 else "mixed",
        correlation=correlation.key,
    )
    return forced, correlation.nusselt(Flow(fluid.prandtl), SILENT) * per_nusselt
