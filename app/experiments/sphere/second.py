"""The sphere's second edition: still air, the fan, and another fluid."""

from dataclasses import replace

from app.experiments import body_items as shared
from app.experiments import judging
from app.experiments.base import Assigned, Pooled, Prediction, Study, Task
from app.experiments.chance import Chance
from app.experiments.instruments import Observation
from app.experiments.sphere import lesson as first
from app.experiments.worksheet import Given, Item, Stage, given, of
from app.physics.film import H_UNIT

_FIRST = {item.key: item for item in first.ITEMS}
_LEAST_RISE_K = 2  # in helium or water


def assigned(chance: Chance, usual: Assigned) -> Assigned:
    """Each finish is somebody's, at a voltage that keeps it well below the cut-out."""
    finish, share = (("polished", 0.75), ("tarnished", 0.85), ("black", 1.0))[chance.shuffled("finish", 3)[0]]
    return Assigned(usual.fixed, {"finish": finish}, {"voltage_v": round(share * usual.controls["voltage_v"])})


def _in_air(run: Observation) -> bool:
    return bool(run.specimen["fluid"] == "air")


def _is_still(run: Observation) -> bool:
    return _in_air(run) and first._is_still(run)


def _is_blown(run: Observation) -> bool:
    return _in_air(run) and first._is_blown(run)


def _is_immersed(run: Observation) -> bool:
    return not _in_air(run) and run.power_w > 0 and run.rise_k > _LEAST_RISE_K and not run.reading["fan_m_s"]


def _objection(run: Observation) -> str:
    if _in_air(run) or run.rise_k > _LEAST_RISE_K:
        return ""
    return (
        f"the sphere is within {_LEAST_RISE_K} K of the {run.specimen['fluid']}, so it gives no h. Turn the dimmer up."
    )


def _other(run: Observation, place: int, where: str) -> list[Given]:
    return [
        given(f"V{place}", f"V_{place}", f"Voltage in your run {run.number}, {where}", run.reading["voltage_v"], "V"),
        given(f"I{place}", f"I_{place}", "Its current", run.reading["current_a"], "A"),
        given(f"dT{place}", rf"\Delta T_{place}", "Its mean temperature difference", round(run.rise_k, 1), "K"),
    ]


def study(run: Observation, others: list[Observation], chance: Chance) -> Study:
    alike = [one for one in others if one.specimen["diameter_m"] == run.specimen["diameter_m"]]
    needed = "The worksheet also needs a run on this sphere {}, wait, and record again."
    blown = judging.best_of(list(filter(_is_blown, alike)), needed.format("in air with the fan on. Turn it up"))
    immersed = judging.best_of(
        list(filter(_is_immersed, alike)),
        needed.format("in helium or water, with the fan off and the heater on. Change the specimen"),
    )
    # A draught for which Gr/Re² is near 30, 1 or 0.03, so that each regime is right for somebody.
    richardson = (30, 1, 0.03)[chance.shuffled("draught", 3)[0]] * 2 ** chance.around("strength", 0, 0.7)
    draught = (9.81 * run.rise_k / 320 * run.specimen["diameter_m"] / richardson) ** 0.5
    givens = [
        *(one for one in shared.meter_givens(run) if not one.key[1:].isdigit()),
        given("Ts", "T_s", "Mean of the five thermocouples", round(run.mean_c, 1), "°C"),
        given("D", "D", "Diameter", run.specimen["diameter_m"], "m"),
        *shared.air_givens(run),
        *_other(blown, 2, f"with the fan at {blown.reading['fan_m_s']:.1f} m/s"),
        *_other(immersed, 3, f"in {immersed.specimen['fluid']}"),
        given("w", "w", "A draught that your room might have", draught, "m/s", 2),
        *(
            judging.VOLTMETER,
            judging.AMMETER,
            judging.THERMOMETER,
            judging.EMISSIVITY,
            judging.allowance("The correlation", 5),
        ),
    ]
    return Study(givens, [blown, immersed])


def _times_still_air(place: int, label: str, note: str) -> Item:
    keys = f"V{place}", f"I{place}", f"dT{place}"
    return Item(
        f"gain{place}",
        f"{label}: Newton’s h, as a multiple of still air’s",
        f"r_{place}",
        r"\frac{{<{}> * <{}>}}{{<A> * <{}> * <h>}}".format(*keys),
        of(lambda V, amps, dT, A, h: V * amps / (A * dT * h), *keys, "A", "h"),
        note=note,
    )


ITEMS = [
    shared.POWER,
    _FIRST["A"],
    shared.DIFFERENCE,
    shared.NEWTON_H,
    shared.RADIATION,
    shared.CONVECTIVE_H,
    shared.rayleigh_item("D"),
    replace(_FIRST["Nu"], slips=_FIRST["Nu"].slips[1:]),
    Item(
        "ht",
        "h from that Nusselt number",
        "h_t",
        _FIRST["hc"].template,
        _FIRST["hc"].formula,
        H_UNIT,
        _FIRST["hc"].slips,
    ),
    judging.percent_difference("hc", "ht", "How far your h for convection is above that"),
    judging.CONVECTION_UNCERTAINTY,
    judging.agreement("The stem’s loss is still in your h, and it counts for more on a small sphere."),
    _times_still_air(2, "With the fan", "The stream thins the boundary layer."),
    _times_still_air(
        3,
        "In the other fluid",
        "Helium conducts six times as well as air. Water conducts better still, and carries far more heat as it rises.",
    ),
    Item(
        "Ri",
        "Gr/Re² in that draught",
        "Ri",
        r"\frac{<Ra>/<Pr>}{(<w> * <D>/<nu>)^2}",
        of(lambda Ra, Pr, w, D, nu: Ra / Pr / (w * D / nu) ** 2),
    ),
    replace(_FIRST["regime"], label="In that draught the convection would be"),
]


def _with_the_fan(runs: list[Observation]) -> tuple[int, str] | None:
    for still in [run for run in runs if run.steady and _is_still(run)][:1]:
        for blown in [run for run in runs if run.steady and _is_blown(run) and run.specimen == still.specimen][:1]:
            ratio = blown.power_w / blown.rise_k / (still.power_w / still.rise_k)
            words = (
                f"The same heat needed {'a smaller' if ratio > 1.05 else 'much the same'} temperature "
                "difference with the fan on."
            )
            return (0 if ratio > 1.05 else 1), words
    return None


LESSON = replace(
    first.LESSON,
    procedure=[
        Task("Record in still air.", lambda runs: any(run.steady and _is_still(run) for run in runs)),
        Task("Record with the fan above 1 m/s.", lambda runs: any(run.steady and _is_blown(run) for run in runs)),
        Task(
            "Change the specimen to helium or water, and record with the fan off.",
            lambda runs: any(run.steady and _is_immersed(run) for run in runs),
        ),
    ],
    is_usable=_is_still,
    study=study,
    items=lambda run: ITEMS,
    stages=[
        Stage("Q", "Measure h", "Newton’s law gives h. Take the radiation off, and what is left is convection."),
        Stage(
            "Ra",
            "Judge the theory",
            "Predict h from the temperatures alone, and see whether your measurement supports it.",
        ),
        Stage("gain2", "Change what is round it", "The same sphere, with the fan on and in another fluid."),
    ],
    lookups=lambda run: [shared.MEAN_FILM_AIR],
    technique=[judging.STEADY, judging.FAN],
    prediction=Prediction(
        "How will the sphere be with the fan on, at the same power?", ["Cooler", "As warm", "Warmer"], _with_the_fan
    ),
    objection=_objection,
    draws_questions=True,
    own_numbers=lambda run: {
        "diameter": 1e3 * run.specimen["diameter_m"],
        "conducted": 2 * 0.027 / run.specimen["diameter_m"],
        "volts": run.reading["voltage_v"],
        "quarter": run.power_w / 4,
    },
    pooled=Pooled(
        "Ra",
        "Nu, with the radiation taken off",
        lambda run, v: (v["Ra"], v["hc"] * v["D"] / v["k"]),
        {"Churchill": lambda Ra: first._churchill(Ra, shared.AIR_PRANDTL)},
    ),
)
