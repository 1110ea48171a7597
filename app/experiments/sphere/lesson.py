"""The sphere's procedure and worksheet."""

import math
from dataclasses import replace

from app.errors import ConflictError
from app.experiments import body_items as shared
from app.experiments.base import Lesson, Pooled, Task
from app.experiments.instruments import Observation, surface_readings
from app.experiments.rig import EMISSIVITIES
from app.experiments.sphere.rig import THERMOCOUPLES
from app.experiments.sphere.steady import SphereCase
from app.experiments.worksheet import Given, Item, Lookup, Stage, given, of, slip
from app.physics.bodies import Sphere
from app.physics.correlations import CHURCHILL_SPHERE, Flow
from app.physics.film import H_UNIT, film_at
from app.physics.working import SILENT


def as_case(run: Observation) -> SphereCase:
    return SphereCase(
        body=Sphere(shape="sphere", diameter_m=run.specimen["diameter_m"]),
        ambient_c=run.reading["ambient_c"],
        readings_c=surface_readings(run.reading),
        power_w=run.power_w,
        emissivity=EMISSIVITIES[run.specimen["finish"]],
        velocity_m_s=run.reading["fan_m_s"],
        fluid=run.specimen.get("fluid", "air"),
    )


def _is_still(run: Observation) -> bool:
    return shared.is_heated(run) and not run.reading["fan_m_s"]


def _is_blown(run: Observation) -> bool:
    return run.power_w > 0 and run.rise_k > 1 and run.reading["fan_m_s"] > 0


def partner_for(run: Observation, others: list[Observation]) -> Observation:
    alike = [
        other for other in others if _is_blown(other) and other.specimen["diameter_m"] == run.specimen["diameter_m"]
    ]
    if not alike:
        raise ConflictError(
            "The worksheet also needs a run on this sphere with the fan on. Turn it up, wait, and record again."
        )
    return max(alike, key=lambda other: (other.steady, other.number))


def givens(run: Observation, blown: Observation) -> list[Given]:
    film = film_at(as_case(blown), blown.mean_c)
    # The fan does not change the power, so the product would be the answer to the first item.
    meters = f"{blown.reading['voltage_v']:.1f} V × {blown.reading['current_a']:.3f} A"
    return [
        *shared.meter_givens(run),
        given("D", "D", "Diameter", run.specimen["diameter_m"], "m"),
        *shared.air_givens(run),
        given("u", "u", f"Air speed in your run {blown.number}, with the fan", blown.reading["fan_m_s"], "m/s"),
        given("Q2", "Q_2", "Its power", blown.power_w, "W", 4).model_copy(update={"written": meters}),
        given("dT2", r"\Delta T_2", "Its mean temperature difference", round(blown.rise_k, 1), "K"),
        given("nu2", r"\nu_2", "Its kinematic viscosity", film.properties.kinematic_viscosity_m2_s, "m²/s", 4),
        given("Gr2", "Gr_2", "Its Grashof number", film.grashof, "", 4),
    ]


def _churchill(Ra: float, Pr: float) -> float:
    return CHURCHILL_SPHERE.nusselt(Flow(Pr, Ra), SILENT)


ITEMS = [
    shared.POWER,
    Item(
        "A",
        "Area of the sphere",
        "A",
        r"\pi * <D>^2",
        of(lambda D: math.pi * D**2),
        "m²",
        [
            slip("radius_for_diameter", lambda D: math.pi * D**2 / 4),
            slip("radius_for_diameter", lambda D: 4 * math.pi * D**2),
            slip("mm_for_m", lambda D: math.pi * D**2 * 1e6),
        ],
    ),
    shared.mean_surface(THERMOCOUPLES),
    replace(shared.DIFFERENCE, twin="dT2"),
    shared.NEWTON_H,
    shared.FILM,
    shared.EXPANSION,
    replace(shared.grashof_item("D", "D", "radius_for_diameter", 0.5), twin="Gr2"),
    shared.RAYLEIGH,
    Item(
        "Nu",
        "Nusselt number, from Churchill’s correlation",
        "Nu",
        r"2 + \frac{0.589 * <Ra>^{1/4}}{\left[1 + (0.469/<Pr>)^{9/16}\right]^{4/9}}",
        of(_churchill),
        slips=[
            slip("gr_for_ra", _churchill, "Gr", "Pr"),
            slip("conduction_term_left_out", lambda Ra, Pr: _churchill(Ra, Pr) - 2),
        ],
    ),
    Item(
        "hc",
        "h from that Nusselt number",
        "h_c",
        r"\frac{<Nu> * <k>}{<D>}",
        of(lambda Nu, k, D: Nu * k / D),
        H_UNIT,
        [
            slip("radius_for_diameter", lambda Nu, k, D: 2 * Nu * k / D),
            slip("mm_for_m", lambda Nu, k, D: Nu * k / D / 1e3),
        ],
    ),
    Item(
        "Qc",
        "Heat that convection carries, with that h",
        "Q_c",
        "<hc> * <A> * <dT>",
        of(lambda hc, A, dT: hc * A * dT),
        "W",
    ),
    shared.RADIATION,
    Item(
        "Qu",
        "Heat left over",
        "Q_u",
        "<Q> - <Qc> - <Qr>",
        of(lambda Q, Qc, Qr: Q - Qc - Qr),
        "W",
        [slip("radiation_left_in", lambda Q, Qc: Q - Qc)],
        absolute=0.02,
        note="This is the stem’s loss and any heat being stored, with the errors in ε and the correlation.",
    ),
    Item(
        "h2",
        "With the fan: h from Newton’s law",
        "h_2",
        r"\frac{<Q2>}{<A> * <dT2>}",
        of(lambda Q2, A, dT2: Q2 / (A * dT2)),
        H_UNIT,
        reveals=["Q"],
    ),
    Item(
        "Re",
        "Its Reynolds number",
        "Re",
        r"\frac{<u> * <D>}{<nu2>}",
        of(lambda u, D, nu2: u * D / nu2),
        slips=[
            slip("radius_for_diameter", lambda u, D, nu2: u * D / nu2 / 2),
            slip("mm_for_m", lambda u, D, nu2: 1e3 * u * D / nu2),
        ],
    ),
    Item(
        "Ri",
        "Its Gr/Re²",
        "Ri",
        r"\frac{<Gr2>}{<Re>^2}",
        of(lambda Gr2, Re: Gr2 / Re**2),
        slips=[slip("upside_down", lambda Gr2, Re: Re**2 / Gr2)],
    ),
    Item(
        "regime",
        "With the fan, the convection is",
        "",
        "",
        of(lambda Ri: 0 if Ri > 10 else 2 if Ri < 0.1 else 1),
        options=["Natural", "Mixed", "Forced"],
        note="Gr/Re² is below 0.1 when the stream rules, and above 10 when buoyancy does.",
    ),
]

LESSON = Lesson(
    procedure=[
        Task("With the fan off, record the readings.", lambda runs: any(run.steady and _is_still(run) for run in runs)),
        Task(
            "Turn the fan up, wait, and record again.", lambda runs: any(run.steady and _is_blown(run) for run in runs)
        ),
    ],
    is_usable=_is_still,
    partner=partner_for,
    givens=givens,
    items=lambda run: ITEMS,
    as_case=as_case,
    pooled=Pooled(
        "Ra",
        "Nu, with the radiation taken off",
        lambda run, v: (v["Ra"], (v["Q"] - v["Qr"]) / (v["A"] * v["dT"]) * v["D"] / v["k"]),
        {"Churchill": lambda Ra: _churchill(Ra, shared.AIR_PRANDTL)},
    ),
    stages=[
        Stage("Q", "Measure h", "Newton’s law turns the power and the temperatures into one coefficient."),
        Stage("Tf", "Predict h", "A correlation gives h for convection from the size and the temperatures alone."),
        Stage("Qc", "Explain the difference", "Share the power out, and see how much of it convection really carries."),
        Stage("h2", "Turn on the fan", "Find what the stream does to h, and whether buoyancy still matters."),
    ],
    lookups=lambda run: [
        shared.FILM_AIR,
        Lookup(of(lambda Ta, dT2: Ta + dT2 / 2), {"nu2": "nu"}),
        Lookup(of(lambda Ta: Ta), {"nu2": "nu"}),  # Whitaker's Re is that of the free stream
    ],
)
