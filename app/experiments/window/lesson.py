"""The window's procedure and worksheet."""

from functools import partial
from itertools import pairwise

from app.errors import ConflictError
from app.experiments import body_items as shared
from app.experiments.base import Lesson, Pooled, Task
from app.experiments.instruments import Observation, surface_readings
from app.experiments.window.rig import GLASS, Glazing
from app.experiments.window.steady import WindowCase
from app.experiments.worksheet import Formula, Given, Item, Lookup, Slip, Stage, given, of, slip
from app.physics.base import ZERO_C_K, radiation_h
from app.physics.film import H_UNIT
from app.physics.gap import FILL_GASES, effective_emissivity, gap_nusselt

BEST_RAYLEIGH = (5000, 12_000)  # between which U stays within about 1 % of its least


def _drops(run: Observation) -> list[float]:
    """Across the indoor film, the gap and the outdoor film."""
    temperatures = [run.reading["indoor_c"], *surface_readings(run.reading), run.reading["outdoor_c"]]
    return [warm - cold for warm, cold in pairwise(temperatures)][::2]


def _is_usable(run: Observation) -> bool:
    return run.reading["heat_flux_w_m2"] >= 3 and min(_drops(run)) >= 0.15


def as_case(run: Observation) -> WindowCase:
    indoor, _, outdoor = (min(max(run.reading["heat_flux_w_m2"] / drop, 0.1), 1000.0) for drop in _drops(run))
    rooms = {key: run.reading[key] for key in ("indoor_c", "outdoor_c")}
    return WindowCase(**(run.specimen | rooms), indoor_h_w_m2k=indoor, outdoor_h_w_m2k=outdoor)


def partner_for(run: Observation, others: list[Observation]) -> Observation:
    unlike = [other for other in others if _is_usable(other) and other.specimen["gap_m"] != run.specimen["gap_m"]]
    if not unlike:
        raise ConflictError(
            "The worksheet also needs a run with a different gap. Change the specimen, wait, and record again."
        )
    return max(unlike, key=lambda other: (other.steady, other.number))


def givens(run: Observation, other: Observation) -> list[Given]:
    glazing = Glazing(**run.specimen)
    k, mu, cp, rho = FILL_GASES[glazing.gas].at((run.reading["t2_c"] + run.reading["t3_c"]) / 2 + ZERO_C_K)
    return [
        given("q", "q", "Heat flux", run.reading["heat_flux_w_m2"], "W/m²"),
        given("Ti", "T_{in}", "Warm room", run.reading["indoor_c"], "°C"),
        *shared.surface_givens(run),
        given("To", "T_{out}", "Cold room", run.reading["outdoor_c"], "°C"),
        given("H", "H", "Height", glazing.height_m, "m"),
        given("W", "W", "Width", glazing.width_m, "m"),
        given("t", "t", "Thickness of each pane", glazing.pane_m, "m"),
        given("L", "L", "Gap", glazing.gap_m, "m"),
        given("kg", "k_g", "Conductivity of glass", GLASS.conductivity_w_mk, "W/(m·K)"),
        given("k", "k", f"Conductivity of {glazing.gas} in the gap", k, "W/(m·K)", 4),
        given("nu", r"\nu", "Its kinematic viscosity", mu / rho, "m²/s", 4),
        given("Pr", "Pr", "Its Prandtl number", mu * cp / k, "", 3),
        shared.GRAVITY,
        given(
            "q2",
            "q_2",
            f"Heat flux in your run {other.number}, with a {1e3 * other.specimen['gap_m']:g} mm gap",
            other.reading["heat_flux_w_m2"],
            "W/m²",
        ),
        given(
            "dT2",
            r"\Delta T_2",
            "Its difference between the rooms",
            other.reading["indoor_c"] - other.reading["outdoor_c"],
            "K",
        ),
    ]


def _resistance(key: str, label: str, symbol: str, template: str, formula: Formula, *slips: Slip) -> Item:
    # Class notes often cut a resistance off at three decimals.
    return Item(key, label, symbol, template, formula, "K/W", slips, absolute=0.001)


def _between(key: str, label: str, warm: str, cold: str) -> Item:
    return _resistance(
        f"R{key}",
        label,
        f"R_{{{key}}}",
        rf"\frac{{<{warm}> - <{cold}>}}{{<Q>}}",
        of(lambda a, b, Q: (a - b) / Q, warm, cold, "Q"),
        slip("sign_dropped", lambda a, b, Q: (a - abs(b)) / Q, warm, cold, "Q"),
    )


def _layer(key: str, label: str, length: str, k: str) -> Item:
    return _resistance(
        f"R{key}",
        label,
        f"R_{{{key}}}",
        rf"\frac{{<{length}>}}{{<{k}> * <A>}}",
        of(lambda L, k, A: L / (k * A), length, k, "A"),
        slip("mm_for_m", lambda L, k, A: 1e3 * L / (k * A), length, k, "A"),
    )


def _total(key: str, label: str, symbol: str, gap: str) -> Item:
    parts = ("Rin", "Rpane", gap, "Rout")
    return _resistance(
        key,
        label,
        symbol,
        f"<Rin> + 2 * <Rpane> + <{gap}> + <Rout>",
        of(lambda i, p, g, o: i + 2 * p + g + o, *parts),
        slip("conductances_added", lambda i, p, g, o: 1 / (1 / i + 2 / p + 1 / g + 1 / o), *parts),
        slip("one_pane", lambda i, p, g, o: i + p + g + o, *parts),
        slip("films_left_out", lambda p, g: 2 * p + g, "Rpane", gap),
    )


def _gap_at(key: str, label: str, rayleigh: int, note: str = "") -> Item:
    return Item(
        key,
        f"{label} of the best range: the gap at which Ra would be {rayleigh}",
        f"L_{{{key}}}",
        rf"1000 * <L> * \left(\frac{{{rayleigh}}}{{<Ra>}}\right)^{{1/3}}",
        of(lambda L, Ra: 1e3 * L * (rayleigh / Ra) ** (1 / 3)),
        "mm",
        note=note,
    )


def _rayleigh(g: float, T2: float, T3: float, L: float, nu: float, Pr: float, zero_k: float = ZERO_C_K) -> float:
    return g * (T2 - T3) * L**3 * Pr / (((T2 + T3) / 2 + zero_k) * nu**2)


_GAS = ("g", "T2", "T3", "L", "nu", "Pr")
_GAP_AIR = Lookup(of(lambda T2, T3: (T2 + T3) / 2), shared.FILM_AIR.columns)
ITEMS = [
    Item("A", "Area", "A", "<H> * <W>", of(lambda H, W: H * W), "m²"),
    Item(
        "Q",
        "Heat through the window",
        "Q",
        "<q> * <A>",
        of(lambda q, A: q * A),
        "W",
        [slip("area_left_out", lambda q: q)],
    ),
    _between("in", "Resistance of the indoor film, from your readings", "Ti", "T1"),
    _layer("pane", "Resistance of one pane, from its conductivity", "t", "kg"),
    _between("gap", "Resistance of the gap, from your readings", "T2", "T3"),
    _between("out", "Resistance of the outdoor film, from your readings", "T4", "To"),
    _total("R", "Total resistance, by adding the network", "R", "Rgap"),
    Item(
        "U",
        "Overall coefficient",
        "U",
        r"\frac{1}{<A> * <R>}",
        of(lambda A, R: 1 / (A * R)),
        H_UNIT,
        [slip("area_left_out", lambda R: 1 / R)],
        also=[of(lambda q, Ti, To: q / (Ti - To))],
        also_means="U from the measured flux",
    ),
    _layer("still", "Resistance of the gap if it were still gas, with no radiation", "L", "k"),
    _total("Rb", "Total resistance with that textbook gap", "R_b", "Rstill"),
    Item(
        "Qb",
        "Heat that the textbook would predict",
        "Q_b",
        r"\frac{<Ti> - <To>}{<Rb>}",
        of(lambda Ti, To, Rb: (Ti - To) / Rb),
        "W",
        note="It is below your measured heat, because a real gap also radiates.",
    ),
    Item(
        "Tb",
        "Its temperature for the inner surface",
        "T_{1,b}",
        "<Ti> - <Qb> * <Rin>",
        of(lambda Ti, Qb, Rin: Ti - Qb * Rin),
        "°C",
    ),
    Item(
        "Ra",
        "Rayleigh number of the gap",
        "Ra",
        r"\frac{<g> * (<T2> - <T3>) * <L>^3 * <Pr>}{\left[(<T2> + <T3>)/2 + 273.15\right] * <nu>^2}",
        of(_rayleigh, *_GAS),
        slips=[
            slip("celsius_in_beta", partial(_rayleigh, zero_k=0), *_GAS),
            slip("gr_for_ra", lambda *values: _rayleigh(*values) / values[-1], *_GAS),
            slip("length_not_cubed", lambda *values: _rayleigh(*values) / values[3], *_GAS),
            slip("mm_for_m", lambda *values: 1e9 * _rayleigh(*values), *_GAS),
        ],
    ),
    _gap_at("low", "Narrow end", BEST_RAYLEIGH[0]),
    _gap_at(
        "high",
        "Wide end",
        BEST_RAYLEIGH[1],
        "This is a rule of thumb. The report finds the range from U itself, so its ends differ.",
    ),
    Item("U2", "U in your other run", "U_2", r"\frac{<q2>}{<dT2>}", of(lambda q2, dT2: q2 / dT2), H_UNIT),
]


def _radiation_h(run: Observation) -> float:
    warm, cold = Glazing(**run.specimen).gap_layer().emissivities
    return float(radiation_h(effective_emissivity(warm, cold), run.reading["t2_c"], run.reading["t3_c"]))


def _gaps(runs: list[Observation]) -> int:
    return len({run.specimen["gap_m"] for run in runs if run.steady and _is_usable(run)})


LESSON = Lesson(
    procedure=[
        Task("Record the readings.", lambda runs: _gaps(runs) >= 1),
        Task("Change the specimen to a different gap, wait, and record again.", lambda runs: _gaps(runs) >= 2),
    ],
    is_usable=_is_usable,
    partner=partner_for,
    givens=givens,
    items=lambda run: ITEMS,
    as_case=as_case,
    pooled=Pooled(
        "Ra of the gap",
        "Nu, with the radiation taken off",
        lambda run, v: (v["Ra"], (v["q"] / (v["T2"] - v["T3"]) - _radiation_h(run)) * v["L"] / v["k"]),
        {"ISO 15099": lambda Ra: gap_nusselt(Ra, 80)},
    ),
    stages=[
        Stage("A", "Measure the window", "Each temperature drop gives a resistance, and together they give U."),
        Stage("Rstill", "Try the textbook’s model", "Treat the gap as still gas, and see how much heat that misses."),
        Stage("Ra", "Find the best gap", "A wider gap insulates better only until its gas begins to circulate."),
    ],
    lookups=lambda run: [_GAP_AIR] if run.specimen["gas"] == "air" else [],
)
