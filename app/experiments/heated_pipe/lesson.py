"""The pipe's worksheet: the flow, the heat that the air takes, h, the power of Re, and a correlation to be judged."""

import math
from dataclasses import replace

from app.experiments import body_items as shared
from app.experiments import judging
from app.experiments.base import Check, Lesson, Pooled, Prediction, Study, Task
from app.experiments.chance import Chance
from app.experiments.heated_pipe.rig import (
    DISCHARGE,
    ORIFICE_M,
    THERMOCOUPLES,
    WATER_KG_M3,
    orifice_flow_kg_s,
    thermocouple_places,
)
from app.experiments.heated_pipe.steady import DuctCase
from app.experiments.instruments import Observation, surface_readings
from app.experiments.plots import power_law_items, wall_places, wall_profile
from app.experiments.worksheet import Given, Item, Lookup, Stage, given, of, slip
from app.physics.correlations import Flow
from app.physics.film import H_UNIT
from app.physics.fluids import Properties, properties_at
from app.physics.pipe_correlations import DITTUS_BOELTER, GNIELINSKI
from app.physics.working import SILENT

LEAST_SPAN = 2.0  # of Re
TURBULENT = 4000
_FRICTION = r"(0.79 * \ln(<Re>) - 1.64)"
_CORRELATIONS = [
    ("Dittus–Boelter: this run is in its range", DITTUS_BOELTER, "0.023 * <Re>^{0.8} * <Pr>^{0.4}"),
    (
        "Gnielinski: it is outside Dittus–Boelter’s",
        GNIELINSKI,
        rf"\frac{{(<Re> - 1000) * <Pr> / (8 * {_FRICTION}^2)}}"
        rf"{{1 + 12.7 * (<Pr>^{{2/3}} - 1) / (8^{{1/2}} * {_FRICTION})}}",
    ),
]
_CHOICES = (
    r"\begin{array}{l} \text{Dittus–Boelter: } 0.023 \, \mathrm{Re}^{0.8} \, \mathrm{Pr}^{0.4} \\ \text{Gnielinski: } "
    r"\frac{(f/8) (\mathrm{Re} - 1000) \, \mathrm{Pr}}{1 + 12.7 \, (f/8)^{1/2} (\mathrm{Pr}^{2/3} - 1)} \\ "
    r"f = (0.79 \ln \mathrm{Re} - 1.64)^{-2} \end{array}"
)


def _air(run: Observation) -> Properties:
    return properties_at("air", (run.reading["ambient_c"] + run.reading["outlet_c"]) / 2)


def _density(run: Observation) -> float:
    return properties_at("air", run.reading["ambient_c"]).density_kg_m3


def _flow(run: Observation) -> float:
    return orifice_flow_kg_s(max(run.reading["manometer_mm"], 0) / 1e3, _density(run))


def _reynolds(run: Observation) -> float:
    return float(4 * _flow(run) / (math.pi * run.specimen["diameter_m"] * _air(run).viscosity_pa_s))


def _rise(run: Observation) -> float:
    return run.reading["outlet_c"] - run.reading["ambient_c"]


def _taken_w(run: Observation) -> float:
    return _flow(run) * _air(run).specific_heat_j_kgk * _rise(run)


def _is_usable(run: Observation) -> bool:
    return run.power_w > 0 and _rise(run) >= 1 and run.rise_k > _rise(run) and _reynolds(run) >= TURBULENT


def _objection(run: Observation) -> str:
    if _reynolds(run) < TURBULENT:
        return "its flow is not turbulent, so the worksheet cannot use it. Open the valve further."
    return "" if _is_usable(run) else "the air warms too little to give h. Turn the dimmer up."


def _other(run: Observation, place: int) -> list[Given]:
    nusselt = _taken_w(run) / (
        math.pi * run.specimen["length_m"] * (run.rise_k - _rise(run) / 2) * _air(run).conductivity_w_mk
    )
    return [
        given(f"Re{place}", f"Re_{place}", f"Re of your run {run.number}", _reynolds(run), "", 4),
        given(f"Nu{place}", f"Nu_{place}", f"Measured Nu of run {run.number}", nusselt, "", 4),
    ]


def _givens(run: Observation, second: Observation, third: Observation) -> list[Given]:
    duct, air = run.specimen, _air(run)
    return [
        *(one for one in shared.meter_givens(run) if one.key != "Ta"),
        *wall_places(thermocouple_places(duct["length_m"]), "Distance"),
        given("Ts", "T_s", "Mean of the wall’s thermocouples", round(run.mean_c, 1), "°C"),
        given("Ti", "T_i", "Air at the inlet", run.reading["ambient_c"], "°C"),
        given("To", "T_o", "Air at the outlet", run.reading["outlet_c"], "°C"),
        given("H", "H", "Manometer", run.reading["manometer_mm"] / 1e3, "m"),
        given("D", "D", "Bore", duct["diameter_m"], "m"),
        given("L", "L", "Heated length", duct["length_m"], "m"),
        given("do", "d_o", "Diameter of the orifice", ORIFICE_M, "m"),
        given("Cd", "C_d", "Its coefficient of discharge", DISCHARGE),
        given("rhow", r"\rho_w", "Density of the water", WATER_KG_M3, "kg/m³"),
        given("rho", r"\rho", "Density of the air at the inlet", _density(run), "kg/m³", 4),
        given("mu", r"\mu", "Air’s viscosity, at its mean temperature", air.viscosity_pa_s, "Pa·s", 4),
        given("cp", "c_p", "Its specific heat", air.specific_heat_j_kgk, "J/(kg·K)", 4),
        given("k", "k", "Its conductivity", air.conductivity_w_mk, "W/(m·K)", 4),
        given("Pr", "Pr", "Its Prandtl number", air.prandtl, "", 3),
        shared.GRAVITY,
        *_other(second, 2),
        *_other(third, 3),
        judging.THERMOMETER,
        given("dH", r"\delta H", "Uncertainty of the manometer", 2e-4, "m"),
        given("dCd", r"\delta C_d", "Uncertainty of the coefficient of discharge", 0.01),
        judging.allowance("Each correlation", 6),
    ]


def study(run: Observation, others: list[Observation], chance: Chance) -> Study:
    needed = (
        "The graph needs three turbulent runs on this pipe, at clearly different flows. "
        "Move the valve by 20 points or so, keeping it above 30 %. Wait and record at each."
    )
    pair = judging.spread_out(
        run, [one for one in others if _is_usable(one) and one.specimen == run.specimen], _reynolds, needed
    )
    return Study(_givens(run, *pair), pair)


def _which(Re: float, L: float, D: float) -> int:
    return 0 if Re >= 1e4 and L >= 10 * D else 1


def _applying(run: Observation) -> int:
    return _which(_reynolds(run), run.specimen["length_m"], run.specimen["diameter_m"])


def _predicted(which: float, Re: float, Pr: float) -> float:
    return _CORRELATIONS[round(which)][1].nusselt(Flow(Pr, reynolds=Re), SILENT)


def _orifice(Cd: float, do: float, rho: float, rhow: float, g: float, H: float) -> float:
    return Cd * math.pi * do**2 / 4 * math.sqrt(2 * rho * rhow * g * H)


_FLOW = of(_orifice)
_THEORY = Item("Nu_t", "Nu from the correlation that you chose", "Nu_t", "", of(_predicted), hint=_CHOICES)
*_GRAPH, _SLOPE = power_law_items(
    "Re",
    "Dittus and Boelter have 0.8. The short entry, where h is high, counts for more at a low Re, and flattens the "
    "line.",
    2.4,
)
_BEFORE = [
    wall_profile("Plot the wall’s temperature against distance", "Distance from the inlet (mm)", THERMOCOUPLES),
    shared.POWER,
    Item(
        "A",
        "Area of the heated bore",
        "A",
        r"\pi * <D> * <L>",
        of(lambda D, L: math.pi * D * L),
        "m²",
        [slip("radius_for_diameter", lambda D, L: math.pi * D * L / 2)],
    ),
    Item(
        "flow",
        "Flow of air, from the orifice",
        r"\dot m",
        r"<Cd> * \frac{\pi * <do>^2}{4} * (2 * <rho> * <rhow> * <g> * <H>)^{1/2}",
        _FLOW,
        "kg/s",
        [slip("mm_for_m", lambda *values: _orifice(*values) * 1e3**0.5, *_FLOW.inputs)],
    ),
    Item(
        "Re",
        "Reynolds number",
        "Re",
        r"\frac{4 * <flow>}{\pi * <D> * <mu>}",
        of(lambda flow, D, mu: 4 * flow / (math.pi * D * mu)),
        slips=[slip("radius_for_diameter", lambda flow, D, mu: 8 * flow / (math.pi * D * mu))],
        twin="Re2 Re3",
    ),
    Item(
        "Qa",
        "Heat that the air takes",
        "Q_a",
        "<flow> * <cp> * (<To> - <Ti>)",
        of(lambda flow, cp, To, Ti: flow * cp * (To - Ti)),
        "W",
    ),
    Item(
        "share",
        "Its share of the heater’s power",
        "s",
        r"100 * \frac{<Qa>}{<Q>}",
        of(lambda Qa, Q: 100 * Qa / Q),
        "%",
        note="The rest leaves through the lagging and the flanges, so an h from V·I would be too high.",
    ),
    Item(
        "dT",
        "The wall’s mean excess over the air",
        r"\Delta T",
        r"<Ts> - \frac{<Ti> + <To>}{2}",
        of(lambda Ts, Ti, To: Ts - (Ti + To) / 2),
        "K",
        [slip("inlet_for_mean", lambda Ts, Ti: Ts - Ti)],
    ),
    Item(
        "h",
        "Mean h",
        "h",
        r"\frac{<Qa>}{<A> * <dT>}",
        of(lambda Qa, A, dT: Qa / (A * dT)),
        H_UNIT,
        [slip("power_for_heat", lambda Q, A, dT: Q / (A * dT))],
    ),
    Item(
        "Nu", "Measured Nusselt number", "Nu", r"\frac{<h> * <D>}{<k>}", of(lambda h, D, k: h * D / k), twin="Nu2 Nu3"
    ),
    *_GRAPH,
    replace(_SLOPE, label=f"{_SLOPE.label}, to within 1 %", at_most=0.005),
    Item("bores", "The heated length, in bores", "N", r"\frac{<L>}{<D>}", of(lambda L, D: L / D)),
    Item(
        "which",
        "Which is the simplest correlation that applies to this run?",
        "",
        "",
        of(_which),
        options=[name for name, _, _ in _CORRELATIONS],
        note="Dittus–Boelter needs Re of 10⁴ or more, and ten diameters. Gnielinski holds down to Re = 3000.",
    ),
]
_AFTER = [
    judging.percent_difference("Nu", "Nu_t", "How far your measured Nu is above that"),
    judging.uncertainty(
        "Uncertainty of your Nu. The flow goes as √H, so H’s share counts half",
        [r"\frac{<dCd>}{<Cd>}", r"\frac{<dH>}{2 * <H>}", r"\frac{2^{1/2} * <dTc>}{<To> - <Ti>}"],
        lambda dCd, Cd, dH, H, dTc, To, Ti: (dCd / Cd, dH / 2 / H, 2**0.5 * dTc / (To - Ti)),
    ),
    judging.agreement(
        "Both correlations are for flow far from the start of the heating. In so short a pipe the mean h is "
        "higher than that."
    ),
]


def _steady(runs: list[Observation]) -> list[Observation]:
    return [run for run in runs if run.steady and _is_usable(run)]


def _reaching(runs: list[Observation]) -> tuple[int, str] | None:
    for run in _steady(runs)[:1]:
        share = _taken_w(run) / run.power_w
        return (
            0 if share > 0.95 else 1 if share > 0.5 else 2
        ), f"Run {run.number} shows it. The worksheet works out the share."
    return None


def as_case(run: Observation) -> DuctCase:
    return DuctCase.model_validate(
        {key: run.specimen[key] for key in ("diameter_m", "length_m")}
        | {"mass_flow_kg_s": _flow(run), "inlet_c": run.reading["ambient_c"], "outlet_c": run.reading["outlet_c"]}
        | {
            "power_w": run.power_w,
            "readings_c": surface_readings(run.reading),
            "correlation": _CORRELATIONS[_applying(run)][1].key,
        }
    )


LESSON = Lesson(
    procedure=[
        Task("Record, with the valve above 30 %.", lambda runs: bool(_steady(runs))),
        Task("Record at another flow.", lambda runs: judging.spread(_steady(runs), _reynolds) > 1.15),
        Task(
            "And a third. The highest manometer reading must be over four times the lowest.",
            lambda runs: len(_steady(runs)) > 2 and judging.spread(_steady(runs), _reynolds) >= LEAST_SPAN,
        ),
    ],
    is_usable=_is_usable,
    objection=_objection,
    partner=lambda run, others: None,
    givens=lambda run, other: _givens(run, other, other),
    study=study,
    items=lambda run: [*_BEFORE, replace(_THEORY, template=_CORRELATIONS[_applying(run)][2]), *_AFTER],
    as_case=as_case,
    stages=[
        Stage(
            "profile",
            "Look at the wall",
            "It is coolest where the heating starts, and the flanges draw on both its ends.",
        ),
        Stage("Q", "Measure h", "The air’s own rise says how much heat it took."),
        Stage("graph", "Find your own law", "On logarithmic axes a power law is a straight line."),
        Stage(
            "bores",
            "Judge the theory",
            "Choose the correlation that fits this run, and see whether your measurement supports it.",
        ),
    ],
    lookups=lambda run: [Lookup(of(lambda Ti, To: (Ti + To) / 2), {"k": "k", "Pr": "Pr"})],
    technique=[
        judging.STEADY,
        Check(
            "range",
            "Your runs span a factor of two in Re",
            lambda runs: judging.spread(runs, _reynolds) >= LEAST_SPAN,
            "Make the highest manometer reading more than four times the lowest.",
        ),
    ],
    prediction=Prediction(
        "How much of the heater’s power will the air carry off?",
        ["Nearly all", "Most of it", "Less than half"],
        _reaching,
    ),
    draws_questions=True,
    own_numbers=lambda run: {
        "head": run.reading["manometer_mm"],
        "rise": _rise(run),
        "volts": run.reading["voltage_v"],
    },
    pooled=Pooled(
        "Re",
        "Nu",
        lambda run, v: (v["Re"], v["Nu"]),
        {
            "Dittus–Boelter": lambda Re: _predicted(0, Re, shared.AIR_PRANDTL),
            "Gnielinski": lambda Re: _predicted(1, Re, shared.AIR_PRANDTL),
        },
    ),
)
