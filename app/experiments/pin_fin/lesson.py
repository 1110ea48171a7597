"""The fin's worksheet: m and h from the profile, theory in still air and in a stream, and how well the fin works."""

import math

from app.experiments import body_items as shared
from app.experiments import judging
from app.experiments.base import Lesson, Pooled, Prediction, Study, Task
from app.experiments.chance import Chance
from app.experiments.instruments import Observation, surface_readings
from app.experiments.pin_fin.rig import THERMOCOUPLES, thermocouple_places
from app.experiments.pin_fin.steady import RodCase
from app.experiments.plots import wall_places, wall_profile
from app.experiments.rig import EMISSIVITIES
from app.experiments.worksheet import Given, Item, Stage, given, of, slip
from app.physics.base import radiation_h
from app.physics.correlations import CHURCHILL_BERNSTEIN, CHURCHILL_CHU_CYLINDER, Flow
from app.physics.film import H_UNIT
from app.physics.fin import Pin
from app.physics.fluids import properties_at
from app.physics.materials import MATERIALS
from app.physics.working import SILENT


def _excesses(run: Observation) -> tuple[float, float]:
    """Of the base and of the tip."""
    base, *_, tip = surface_readings(run.reading)
    return base - run.reading["ambient_c"], tip - run.reading["ambient_c"]


def _is_measurable(run: Observation) -> bool:
    base, tip = _excesses(run)
    return run.power_w > 0 and 1 < tip < base - 1.5


def _objection(run: Observation) -> str:
    if _is_measurable(run):
        return ""
    if _excesses(run)[1] <= 1:
        return "its tip is as cool as the air, so it gives no h. Use more power, less fan, or a shorter rod."
    return "its ends are too alike to give h. Use more power, or a longer or thinner rod."


def _is_still(run: Observation) -> bool:
    return _is_measurable(run) and not run.reading["fan_m_s"]


def _is_blown(run: Observation) -> bool:
    return _is_measurable(run) and run.reading["fan_m_s"] > 0.25


def _givens(run: Observation, blown: Observation) -> list[Given]:
    rod, air_c, (base, tip) = run.specimen, run.reading["ambient_c"], _excesses(blown)
    stream, emissivity = properties_at("air", air_c + blown.rise_k / 2), EMISSIVITIES[rod["finish"]]
    return [
        *shared.meter_givens(run),
        *wall_places(thermocouple_places(rod["length_m"]), "Distance"),
        given("Ts", "T_s", "Mean of the thermocouples", round(run.mean_c, 1), "°C"),
        given("D", "D", "Diameter", rod["diameter_m"], "m"),
        given("L", "L", "Length, with D/4 added for the tip", rod["length_m"] + rod["diameter_m"] / 4, "m", 4),
        given(
            "km",
            "k_m",
            "The metal’s conductivity, from a handbook",
            MATERIALS[rod["material"]].conductivity_w_mk,
            "W/(m·K)",
        ),
        *(one for one in shared.air_givens(run) if one.key not in ("eps", "sigma")),
        given("hr", "h_r", "Radiation, as an h at that mean", radiation_h(emissivity, run.mean_c, air_c), H_UNIT, 3),
        given("w", "w", f"Air speed in your run {blown.number}", blown.reading["fan_m_s"], "m/s"),
        given("base2", r"\theta_b", "Its base, above the air", round(base, 1), "K"),
        given("tip2", r"\theta_t", "Its tip, above the air", round(tip, 1), "K"),
        given("k2", "k_2", "Air’s conductivity in that run", stream.conductivity_w_mk, "W/(m·K)", 4),
        given("nu2", r"\nu_2", "Its kinematic viscosity", stream.kinematic_viscosity_m2_s, "m²/s", 4),
        given("hr2", "h_{r2}", "Radiation in that run", radiation_h(emissivity, blown.mean_c, air_c), H_UNIT, 3),
        judging.THERMOMETER,
        given("dD", r"\delta D", "Uncertainty of the diameter", 5e-5, "m"),
        judging.allowance("The correlation", 5),
    ]


def study(run: Observation, others: list[Observation], chance: Chance) -> Study:
    needed = (
        "The worksheet also needs a run on this rod with the fan on, and its tip more than 1 K above the air. "
        "If the tip is as cool as the air, use more power or less fan."
    )
    blown = judging.best_of([one for one in others if _is_blown(one) and one.specimen == run.specimen], needed)
    return Study(_givens(run, blown), [blown])


def _longer(m: float, L: float) -> int:
    gain = math.tanh(2 * m * L) / math.tanh(m * L)
    return 0 if gain < 1.15 else 1 if gain < 1.5 else 2


def _in_still_air(Ra: float, Pr: float) -> float:
    return CHURCHILL_CHU_CYLINDER.nusselt(Flow(Pr, Ra), SILENT)


ITEMS = [
    wall_profile("Plot the rod’s temperature against distance", "Distance from the base (mm)", THERMOCOUPLES),
    Item(
        "m",
        "The fin parameter, from the base and the tip",
        "m",
        r"\frac{1}{<L>} * \cosh^{-1}\left(\frac{<T1> - <Ta>}{<T5> - <Ta>}\right)",
        of(lambda L, T1, T5, Ta: math.acosh((T1 - Ta) / (T5 - Ta)) / L),
        "1/m",
        [slip("surface_for_difference", lambda L, T1, T5: math.acosh(T1 / T5) / L)],
    ),
    Item(
        "h",
        "The h that gives that m",
        "h",
        r"\frac{<m>^2 * <km> * <D>}{4}",
        of(lambda m, km, D: m**2 * km * D / 4),
        H_UNIT,
        [
            slip("radius_for_diameter", lambda m, km, D: m**2 * km * D / 8),
            slip("air_for_metal", lambda m, k, D: m**2 * k * D / 4),
        ],
    ),
    shared.rayleigh_item("D"),
    Item(
        "ht",
        "h from Churchill and Chu, with the radiation added",
        "h_t",
        r"\frac{<k>}{<D>} * \left(0.6 + \frac{0.387 * <Ra>^{1/6}}{\left[1 + "
        r"(0.559/<Pr>)^{9/16}\right]^{8/27}}\right)^2 + <hr>",
        of(lambda k, D, Ra, Pr, hr: k / D * _in_still_air(Ra, Pr) + hr),
        H_UNIT,
        [slip("radiation_not_added", lambda k, D, Ra, Pr: k / D * _in_still_air(Ra, Pr))],
    ),
    judging.percent_difference("h", "ht", "How far your h is above that"),
    judging.uncertainty(
        "Uncertainty of your h. Use the formula here: cosh⁻¹ magnifies the thermocouples’ error",
        [r"\frac{<dD>}{<D>}", r"\frac{8^{1/2} * <dTc>}{(<T5> - <Ta>) * <m> * <L> * \tanh(<m> * <L>)}"],
        lambda dD, D, dTc, T5, Ta, m, L: (dD / D, 8**0.5 * dTc / ((T5 - Ta) * m * L * math.tanh(m * L))),
    ),
    judging.agreement(
        "Your h is in proportion to the handbook’s conductivity, which u takes as exact. A real alloy’s can be a "
        "tenth away, so a disagreement here points to your rod’s metal."
    ),
    Item(
        "Qf",
        "Heat that enters the fin",
        "Q_f",
        r"<km> * \frac{\pi * <D>^2}{4} * <m> * (<T1> - <Ta>) * \tanh(<m> * <L>)",
        of(lambda km, D, m, T1, Ta, L: km * math.pi * D**2 / 4 * m * (T1 - Ta) * math.tanh(m * L)),
        "W",
    ),
    Item(
        "share",
        "Its share of the heater’s power",
        "s",
        r"100 * \frac{<Qf>}{<V> * <amps>}",
        of(lambda Qf, V, amps: 100 * Qf / (V * amps)),
        "%",
        note="The rest leaves by the heater’s lagging and bracket. That is why h cannot be found from V·I here.",
    ),
    Item(
        "eta",
        "Efficiency",
        r"\eta",
        r"100 * \frac{\tanh(<m> * <L>)}{<m> * <L>}",
        of(lambda m, L: 100 * math.tanh(m * L) / (m * L)),
        "%",
    ),
    Item(
        "effect",
        "Effectiveness: its heat over that of the bare patch that it stands on",
        r"\varepsilon_f",
        r"\frac{4 * <Qf>}{<h> * \pi * <D>^2 * (<T1> - <Ta>)}",
        of(lambda Qf, h, D, T1, Ta: 4 * Qf / (h * math.pi * D**2 * (T1 - Ta))),
    ),
    Item(
        "longer",
        "At the same base temperature, a rod twice as long would lose",
        "",
        "",
        of(_longer),
        options=["Under 15 % more", "15 to 50 % more", "Over 50 % more"],
        hint=r"\frac{Q_{2L}}{Q_L} = \frac{\tanh(2 m L)}{\tanh(m L)}",
        note="The heat goes as tanh(mL), which has all but stopped rising by mL = 2.65.",
    ),
    Item(
        "h2",
        "h with the fan on, from that run’s base and tip",
        "h_2",
        r"\frac{<km> * <D>}{4} * \left[\frac{\cosh^{-1}(<base2>/<tip2>)}{<L>}\right]^2",
        of(lambda km, D, base2, tip2, L: km * D / 4 * (math.acosh(base2 / tip2) / L) ** 2),
        H_UNIT,
    ),
    Item("Re", "Reynolds number of the stream", "Re", r"\frac{<w> * <D>}{<nu2>}", of(lambda w, D, nu2: w * D / nu2)),
    Item(
        "ht2",
        "h from Churchill and Bernstein, with the radiation added",
        "h_{t2}",
        r"\frac{<k2>}{<D>} * \left(0.3 + \frac{0.62 * <Re>^{1/2} * <Pr>^{1/3}}{\left[1 + (0.4/<Pr>)^{2/3}\right]^{1/4}}"
        r" * \left[1 + \left(\frac{<Re>}{282000}\right)^{5/8}\right]^{4/5}\right) + <hr2>",
        of(lambda k2, D, Re, Pr, hr2: k2 / D * CHURCHILL_BERNSTEIN.nusselt(Flow(Pr, reynolds=Re), SILENT) + hr2),
        H_UNIT,
        note="If the alloy is the cause of a gap in still air, the same gap shows here.",
    ),
]


def _with_the_fan(runs: list[Observation]) -> tuple[int, str] | None:
    for still in [run for run in runs if run.steady and _is_still(run)][:1]:
        for blown in [run for run in runs if run.steady and _is_blown(run) and run.specimen == still.specimen][:1]:
            calm, windy = (100 * tip / base for base, tip in map(_excesses, (still, blown)))
            return int(
                windy > calm
            ), f"The tip kept {calm:.0f} % of the base’s excess in still air, and {windy:.0f} % in the stream."
    return None


def as_case(run: Observation) -> RodCase:
    rod = run.specimen
    return RodCase(
        section=Pin(shape="pin", diameter_m=rod["diameter_m"]),
        length_m=rod["length_m"],
        material=rod["material"],
        ambient_c=run.reading["ambient_c"],
        emissivity=EMISSIVITIES[rod["finish"]],
        readings_c=surface_readings(run.reading),
    )


LESSON = Lesson(
    procedure=[
        Task("Record in still air.", lambda runs: any(run.steady and _is_still(run) for run in runs)),
        Task("Record with the fan above 1 m/s.", lambda runs: any(run.steady and _is_blown(run) for run in runs)),
    ],
    is_usable=_is_still,
    objection=_objection,
    partner=lambda run, others: None,
    givens=_givens,
    study=study,
    items=lambda run: ITEMS,
    as_case=as_case,
    stages=[
        Stage("profile", "Read h from the profile", "The faster the rod cools along its length, the higher h must be."),
        Stage(
            "Ra",
            "Judge the theory",
            "Predict h for a level cylinder in still air, and see whether your rod behaves like the handbook’s metal.",
        ),
        Stage("Qf", "Rate the fin", "How much heat it carries, how well, and whether more length would help."),
        Stage("h2", "Turn the fan on", "The same rod in a stream."),
    ],
    lookups=lambda run: [shared.MEAN_FILM_AIR],
    technique=[judging.STEADY, judging.FAN],
    prediction=Prediction(
        "With the fan on, what share of the base’s excess over the air will the tip keep?",
        ["Less than in still air", "More than in still air"],
        _with_the_fan,
    ),
    draws_questions=True,
    own_numbers=lambda run: {
        "volts": run.reading["voltage_v"],
        "quarter": run.power_w / 4,
        "base": _excesses(run)[0],
        "tip": _excesses(run)[1],
    },
    pooled=Pooled(
        "Ra",
        "Nu, with the radiation taken off",
        lambda run, v: (v["Ra"], max(v["h"] - v["hr"], 0.01) * v["D"] / v["k"]),
        {"Churchill–Chu": lambda Ra: _in_still_air(Ra, shared.AIR_PRANDTL)},
    ),
)
