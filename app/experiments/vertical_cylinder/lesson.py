"""The tube's procedure and worksheet."""

import math
from dataclasses import replace

from app.errors import ConflictError
from app.experiments import body_items as shared
from app.experiments.base import Lesson, Pooled, Task
from app.experiments.instruments import Observation, surface_readings
from app.experiments.rig import EMISSIVITIES
from app.experiments.vertical_cylinder.rig import THERMOCOUPLES
from app.experiments.vertical_cylinder.steady import TubeCase
from app.experiments.worksheet import Given, Item, Stage, given, of, slip
from app.physics.base import GRAVITY_M_S2, ZERO_C_K, radiation_h
from app.physics.bodies import VerticalCylinder
from app.physics.correlations import CHURCHILL_CHU_PLATE, Flow
from app.physics.film import H_UNIT
from app.physics.fluids import properties_at
from app.physics.working import SILENT

LEAST_RAYLEIGH_RATIO = 1.15


def as_case(run: Observation) -> TubeCase:
    return TubeCase(
        body=VerticalCylinder(
            shape="vertical_cylinder", diameter_m=run.specimen["diameter_m"], height_m=run.specimen["height_m"]
        ),
        ambient_c=run.reading["ambient_c"],
        readings_c=surface_readings(run.reading),
        power_w=run.power_w,
        emissivity=EMISSIVITIES[run.specimen["finish"]],
    )


def _measured(run: Observation) -> tuple[float, float]:
    """Ra, and Nu with the radiation taken off."""
    height_m, air_c = run.specimen["height_m"], run.reading["ambient_c"]
    air = properties_at("air", (run.mean_c + air_c) / 2)
    buoyancy = GRAVITY_M_S2 * abs(run.rise_k) / ((run.mean_c + air_c) / 2 + ZERO_C_K)
    h = run.power_w / (math.pi * run.specimen["diameter_m"] * height_m * run.rise_k)
    h -= radiation_h(EMISSIVITIES[run.specimen["finish"]], run.mean_c, air_c)
    return buoyancy * height_m**3 / air.kinematic_viscosity_m2_s**2 * air.prandtl, h * height_m / air.conductivity_w_mk


def _partner(run: Observation, others: list[Observation]) -> Observation | None:
    """The run that pins the power law down best: steady if possible, and far from this one in Ra."""
    rayleigh = _measured(run)[0]
    apart = [
        (other.steady, abs(math.log(found[0] / rayleigh)), other.number, other)
        for other in others
        if shared.is_heated(other) and (found := _measured(other))[1] > 0
    ]
    return max((entry for entry in apart if entry[1] >= math.log(LEAST_RAYLEIGH_RATIO)), default=[None])[-1]


def partner_for(run: Observation, others: list[Observation]) -> Observation:
    partner = _partner(run, others)
    if partner is None:
        raise ConflictError(
            "Finding C and n needs a second run at a clearly different Rayleigh number. "
            "Turn the dimmer to about two thirds of your lowest voltage, wait, and record again."
        )
    return partner


def givens(run: Observation, partner: Observation) -> list[Given]:
    rayleigh, nusselt = _measured(partner)
    return [
        *shared.meter_givens(run),
        given("D", "D", "Diameter", run.specimen["diameter_m"], "m"),
        given("L", "L", "Height", run.specimen["height_m"], "m"),
        *shared.air_givens(run),
        given("Ra2", "Ra_2", f"Ra of your run {partner.number}, with β at the film temperature", rayleigh, "", 4),
        given("Nu2", "Nu_2", f"Measured Nu of run {partner.number}", nusselt, "", 4),
    ]


def _local(number: int, where: str) -> Item:
    template = rf"\frac{{<Q>}}{{<A> * (<T{number}> - <Ta>)}}"
    formula = of(lambda Q, A, wall, air: Q / (A * (wall - air)), "Q", "A", f"T{number}", "Ta")
    return Item(
        f"h{number}",
        f"Local h at the {where} thermocouple, taking the flux as even",
        f"h_{number}",
        template,
        formula,
        H_UNIT,
    )


def _churchill_chu(Ra: float, Pr: float) -> float:
    return CHURCHILL_CHU_PLATE.nusselt(Flow(Pr, Ra), SILENT)


ITEMS = [
    shared.POWER,
    Item(
        "A",
        "Area of the tube’s side",
        "A",
        r"\pi * <D> * <L>",
        of(lambda D, L: math.pi * D * L),
        "m²",
        [
            slip("radius_for_diameter", lambda D, L: math.pi * D / 2 * L),
            slip("radius_for_diameter", lambda D, L: 2 * math.pi * D * L),
            slip("mm_for_m", lambda D, L: math.pi * D * L * 1e6),
        ],
    ),
    shared.mean_surface(THERMOCOUPLES),
    shared.DIFFERENCE,
    shared.NEWTON_H,
    _local(1, "lowest"),
    _local(THERMOCOUPLES, "highest"),
    shared.RADIATION,
    Item(
        "share", "Radiation’s share of the power", "s", r"100 * \frac{<Qr>}{<Q>}", of(lambda Qr, Q: 100 * Qr / Q), "%"
    ),
    shared.CONVECTIVE_H,
    Item(
        "Nu",
        "Measured Nusselt number, for convection alone",
        "Nu",
        r"\frac{<hc> * <L>}{<k>}",
        of(lambda hc, L, k: hc * L / k),
        slips=[
            slip("diameter_for_height", lambda hc, D, k: hc * D / k),
            slip("radiation_left_in", lambda h, L, k: h * L / k),
        ],
        twin="Nu2",
    ),
    shared.FILM,
    shared.EXPANSION,
    shared.grashof_item("L", "D", "diameter_for_height", 1),
    replace(shared.RAYLEIGH, twin="Ra2"),
    Item(
        "Dmin",
        "Least diameter that acts as a plate",
        "D_{min}",
        r"\frac{35 * <L>}{<Gr>^{1/4}}",
        of(lambda L, Gr: 35 * L / Gr**0.25),
        "m",
        [slip("diameter_for_height", lambda D, Gr: 35 * D / Gr**0.25)],
    ),
    Item(
        "plate",
        "Can this tube be treated as a flat plate?",
        "",
        "",
        of(lambda D, Dmin: 0 if Dmin <= D else 1),
        options=["Yes", "No"],
        note="It can only if its diameter is at least the least diameter above.",
    ),
    Item(
        "Nu_lam",
        "Nu from the laminar plate law",
        "Nu_{lam}",
        "0.59 * <Ra>^{1/4}",
        of(lambda Ra: 0.59 * Ra**0.25),
        slips=[slip("gr_for_ra", lambda Gr: 0.59 * Gr**0.25)],
    ),
    Item(
        "Nu_turb",
        "Nu from the turbulent plate law",
        "Nu_{turb}",
        "0.1 * <Ra>^{1/3}",
        of(lambda Ra: 0.1 * Ra ** (1 / 3)),
        slips=[slip("gr_for_ra", lambda Gr: 0.1 * Gr ** (1 / 3))],
        note="This law is meant for Ra above 10⁹.",
    ),
    Item(
        "Nu_cc",
        "Nu from Churchill and Chu",
        "Nu_{CC}",
        r"\left(0.825 + \frac{0.387 * <Ra>^{1/6}}{\left[1 + (0.492/<Pr>)^{9/16}\right]^{8/27}}\right)^2",
        of(_churchill_chu),
        slips=[slip("gr_for_ra", _churchill_chu, "Gr", "Pr")],
        leeway=lambda Ra, Pr: 0.015 * _churchill_chu(abs(Ra), Pr),  # squaring doubles the rounding inside the bracket
        note="A slender tube’s measured Nu lies above any plate’s.",
    ),
    Item(
        "n",
        "The exponent of Nu = C·Raⁿ through your two runs",
        "n",
        r"\frac{\ln(<Nu2>/<Nu>)}{\ln(<Ra2>/<Ra>)}",
        of(lambda Nu2, Nu, Ra2, Ra: math.log(Nu2 / Nu) / math.log(Ra2 / Ra)),
        slips=[slip("upside_down", lambda Nu2, Nu, Ra2, Ra: math.log(Ra2 / Ra) / math.log(Nu2 / Nu))],
        note="Laminar theory gives ¼. Two runs this close in Ra fix n only roughly.",
    ),
    Item(
        "C",
        "Its coefficient",
        "C",
        r"\frac{<Nu>}{<Ra>^{<n>}}",
        of(lambda Nu, Ra, n: Nu / Ra**n),
        also=[of(lambda Nu2, Ra2, n: Nu2 / Ra2**n)],
        also_means="C from the other run",
    ),
]


def _steady(runs: list[Observation]) -> list[Observation]:
    return [run for run in runs if run.steady and shared.is_heated(run)]


LESSON = Lesson(
    procedure=[
        Task("Record the readings.", lambda runs: bool(_steady(runs))),
        Task(
            "Turn the dimmer down by a third, wait, and record again.",
            lambda runs: any(_partner(run, _steady(runs)) for run in _steady(runs)[:1]),
        ),
    ],
    is_usable=shared.is_heated,
    partner=partner_for,
    givens=givens,
    items=lambda run: ITEMS,
    as_case=as_case,
    pooled=Pooled(
        "Ra",
        "Nu, with the radiation taken off",
        lambda run, v: (v["Ra"], v["Nu"]),
        {
            "Plate: Churchill and Chu": lambda Ra: _churchill_chu(Ra, shared.AIR_PRANDTL),
            "Plate: laminar law": lambda Ra: 0.59 * Ra**0.25,
        },
    ),
    stages=[
        Stage("Q", "Measure h", "Newton’s law gives a mean coefficient, and shows how it changes up the tube."),
        Stage("Qr", "Take off the radiation", "What is left is convection, which is what the correlations describe."),
        Stage("Tf", "Describe the flow", "Gr and Ra say how strong the buoyancy is, and whether curvature matters."),
        Stage("Nu_lam", "Compare with theory", "Three correlations for a plate, to set beside your measured Nu."),
        Stage("n", "Fit your own law", "Two runs fix the two constants of a power law."),
    ],
    lookups=lambda run: [shared.FILM_AIR],
)
