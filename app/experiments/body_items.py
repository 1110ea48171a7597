"""The parts of a worksheet that the tube and the sphere share."""

from statistics import fmean

from app.experiments.instruments import Observation, surface_readings
from app.experiments.rig import EMISSIVITIES
from app.experiments.worksheet import Given, Item, Lookup, Slip, given, of, rounding, slip
from app.physics.base import ZERO_C_K
from app.physics.film import H_UNIT
from app.physics.fluids import properties_at

SIGMA = 5.67e-8
LEAST_RISE_K = 5.0
AIR_PRANDTL = 0.71

GRAVITY = Given(
    key="g", symbol="g", label="Gravity (9.8 or 10 is also accepted)", value=9.81, unit="m/s²", also=[9.8, 10]
)
STEFAN_BOLTZMANN = given("sigma", r"\sigma", "Stefan–Boltzmann constant", SIGMA, "W/(m²·K⁴)")


FILM_AIR = Lookup(of(lambda Tf: Tf), {"k": "k", "nu": "nu", "Pr": "Pr"})


def is_heated(run: Observation) -> bool:
    return run.power_w > 0 and run.rise_k >= LEAST_RISE_K


def meter_givens(run: Observation) -> list[Given]:
    return [
        given("V", "V", "Voltage", run.reading["voltage_v"], "V"),
        given("amps", "I", "Current", run.reading["current_a"], "A"),
        *surface_givens(run),
        given("Ta", r"T_\infty", "Air", run.reading["ambient_c"], "°C"),
    ]


def surface_givens(run: Observation) -> list[Given]:
    return [
        given(f"T{number}", f"T_{number}", f"Thermocouple {number}", celsius, "°C")
        for number, celsius in enumerate(surface_readings(run.reading), 1)
    ]


def air_givens(run: Observation) -> list[Given]:
    air = properties_at("air", (run.mean_c + run.reading["ambient_c"]) / 2)
    return [
        given("eps", r"\varepsilon", "Emissivity of this finish", EMISSIVITIES[run.specimen["finish"]]),
        given("k", "k", "Air’s conductivity at your film temperature", air.conductivity_w_mk, "W/(m·K)", 4),
        given("nu", r"\nu", "Its kinematic viscosity", air.kinematic_viscosity_m2_s, "m²/s", 4),
        given("Pr", "Pr", "Its Prandtl number", air.prandtl, "", 3),
        GRAVITY,
        STEFAN_BOLTZMANN,
    ]


def mean_surface(count: int) -> Item:
    keys = [f"T{number}" for number in range(1, count + 1)]
    template = r"\frac{" + " + ".join(f"<{key}>" for key in keys) + f"}}{{{count}}}"
    slips = [slip("air_in_mean", lambda *all_c: fmean(all_c), *keys, "Ta")]
    return Item("Ts", "Mean surface temperature", "T_s", template, of(lambda *all_c: fmean(all_c), *keys), "°C", slips)


def _rounding_of_fourth_powers(eps: float, area: float, *both_c: float) -> float:
    """Each kelvin temperature and each fourth power is a step of its own, which a student may round."""
    kelvins = [celsius + ZERO_C_K for celsius in both_c]
    out_by = (4 * abs(kelvin) ** 3 * (0.15 + rounding(kelvin)) + rounding(kelvin**4) for kelvin in kelvins)
    return abs(eps * SIGMA * area) * sum(out_by)


POWER = Item("Q", "Heater power", "Q", "<V> * <amps>", of(lambda V, amps: V * amps), "W")
DIFFERENCE = Item("dT", "Its difference from the air", r"\Delta T", "<Ts> - <Ta>", of(lambda Ts, Ta: Ts - Ta), "K")
NEWTON_H = Item(
    "h",
    "Mean h, from Newton’s law",
    "h",
    r"\frac{<Q>}{<A> * <dT>}",
    of(lambda Q, A, dT: Q / (A * dT)),
    H_UNIT,
    [slip("surface_for_difference", lambda Q, A, Ts: Q / (A * Ts))],
)
RADIATION = Item(
    "Qr",
    "Heat lost by radiation",
    "Q_r",
    r"<eps> * <sigma> * <A> * \left[(<Ts> + 273.15)^4 - (<Ta> + 273.15)^4\right]",
    of(lambda eps, A, Ts, Ta: eps * SIGMA * A * ((Ts + ZERO_C_K) ** 4 - (Ta + ZERO_C_K) ** 4)),
    "W",
    [
        slip("celsius_in_radiation", lambda eps, A, Ts, Ta: eps * SIGMA * A * (Ts**4 - Ta**4)),
        slip("emissivity_left_out", lambda A, Ts, Ta: SIGMA * A * ((Ts + ZERO_C_K) ** 4 - (Ta + ZERO_C_K) ** 4)),
    ],
    leeway=_rounding_of_fourth_powers,
)
FILM = Item(
    "Tf",
    "Film temperature",
    "T_f",
    r"\frac{<Ts> + <Ta>}{2}",
    of(lambda Ts, Ta: (Ts + Ta) / 2),
    "°C",
    [slip("half_difference", lambda Ts, Ta: (Ts - Ta) / 2)],
)
EXPANSION = Item(
    "beta",
    "Expansion coefficient",
    r"\beta",
    r"\frac{1}{<Tf> + 273.15}",
    of(lambda Tf: 1 / (Tf + ZERO_C_K)),
    "1/K",
    [slip("celsius_in_beta", lambda Tf: 1 / Tf), slip("celsius_in_beta", lambda Ta: 1 / Ta)],
    also=[of(lambda Ta: 1 / (Ta + ZERO_C_K))],
    also_means="β at the temperature of the air",
)
RAYLEIGH = Item(
    "Ra", "Rayleigh number", "Ra", "<Gr> * <Pr>", of(lambda Gr, Pr: Gr * Pr), slips=[slip("gr_for_ra", lambda Gr: Gr)]
)


def grashof(g: float, beta: float, dT: float, length: float, nu: float) -> float:
    return g * beta * dT * length**3 / nu**2


def grashof_item(length: str, wrong_length: str, code: str, scale: float) -> Item:
    """On the given `length`. The slip named `code` uses `scale` times `wrong_length` instead."""
    inputs = ("g", "beta", "dT", length, "nu")
    return Item(
        "Gr",
        "Grashof number",
        "Gr",
        rf"\frac{{<g> * <beta> * <dT> * <{length}>^3}}{{<nu>^2}}",
        of(grashof, *inputs),
        slips=[
            slip(code, lambda *values: grashof(*values) * scale**3, "g", "beta", "dT", wrong_length, "nu"),
            slip("mm_for_m", lambda *values: grashof(*values) * 1e9, *inputs),
            slip("length_not_cubed", lambda *values: grashof(*values) / values[3], *inputs),
            slip("nu_not_squared", lambda *values: grashof(*values) * values[-1], *inputs),
        ],
    )


CONVECTIVE_H = Item(
    "hc",
    "h for convection alone",
    "h_c",
    r"\frac{<Q> - <Qr>}{<A> * <dT>}",
    of(lambda Q, Qr, A, dT: (Q - Qr) / (A * dT)),
    H_UNIT,
    [slip("radiation_left_in", lambda Q, A, dT: Q / (A * dT))],
)
MEAN_FILM_AIR = Lookup(of(lambda Ts, Ta: (Ts + Ta) / 2), FILM_AIR.columns)


def rayleigh_item(length: str, *wrong_lengths: Slip) -> Item:
    """In one step, with β at the film temperature."""
    inputs = ("g", "Ts", "Ta", length, "nu", "Pr")

    def rayleigh(g: float, Ts: float, Ta: float, size: float, nu: float, Pr: float, zero_k: float = ZERO_C_K) -> float:
        return grashof(g, 1 / ((Ts + Ta) / 2 + zero_k), Ts - Ta, size, nu) * Pr

    return Item(
        "Ra",
        "Rayleigh number",
        "Ra",
        rf"\frac{{<g> * (<Ts> - <Ta>) * <{length}>^3 * <Pr>}}{{\left[(<Ts> + <Ta>)/2 + 273.15\right] * <nu>^2}}",
        of(rayleigh, *inputs),
        slips=[
            slip("celsius_in_beta", lambda *values: rayleigh(*values, zero_k=0), *inputs),  # type: ignore[misc]
            slip("gr_for_ra", lambda *values: rayleigh(*values) / values[-1], *inputs),
            slip("length_not_cubed", lambda *values: rayleigh(*values) / values[3], *inputs),
            slip("nu_not_squared", lambda *values: rayleigh(*values) * values[4], *inputs),
            *wrong_lengths,
        ],
        also=[of(lambda *values: rayleigh(*values, zero_k=ZERO_C_K - (values[1] - values[2]) / 2), *inputs)],  # type: ignore[misc]
        also_means="β at the temperature of the air",
    )
