"""The tube's second edition: three runs, plotted and judged, on a rig whose air is solved."""

from dataclasses import replace

from app.experiments import body_items as shared
from app.experiments import judging
from app.experiments.base import Assigned, Check, Prediction, Study, Task
from app.experiments.chance import Chance
from app.experiments.instruments import Observation, surface_readings
from app.experiments.plots import power_law_items, wall_places, wall_profile
from app.experiments.vertical_cylinder import lesson as first
from app.experiments.vertical_cylinder.rig import THERMOCOUPLES, thermocouple_heights
from app.experiments.worksheet import Given, Item, Stage, given, of, slip
from app.physics.correlations import CHURCHILL_CHU_LAMINAR, POPIEL, POPIEL_LAMINAR, Flow
from app.physics.working import SILENT

LEAST_SPAN = 2.0  # of Ra
_WALLS = [f"T{number}" for number in range(1, THERMOCOUPLES + 1)]
_FIRST = {item.key: item for item in first.ITEMS}

# Slender, stout or tall, so that each correlation is the right one for somebody: diameters and heights in mm.
_BUILDS = [((20, 42), (260, 500)), ((118, 150), (200, 340)), ((30, 50), (850, 1000))]


def assigned(chance: Chance) -> Assigned:
    diameters, heights = _BUILDS[chance.shuffled("build", 3)[0]]
    diameter_m, height_m = chance.millimetres("diameter", *diameters), chance.millimetres("height", *heights)
    finish = ("polished", "tarnished", "black")[chance.shuffled("finish", 3)[0]]
    flux = {"polished": 0.55, "tarnished": 0.7, "black": 1.1}[finish] * chance.scaled("flux", 1, 0.2)
    volts = 75 * (diameter_m * height_m / (0.038 * 0.5) * flux) ** 0.5
    # Steel, so that the wall's temperature follows the local h.
    fixed = {"diameter_m": diameter_m, "height_m": height_m, "material": "stainless_steel"}
    return Assigned(fixed, {"finish": finish}, {"voltage_v": round(volts)})


def _rayleigh(run: Observation) -> float:
    return first._measured(run)[0]


def _is_usable(run: Observation) -> bool:
    return shared.is_heated(run) and first._measured(run)[1] > 0


def _other(run: Observation, place: int) -> list[Given]:
    rayleigh, nusselt = first._measured(run)
    return [
        given(f"Ra{place}", f"Ra_{place}", f"Ra of your run {run.number}", rayleigh, "", 4),
        given(f"Nu{place}", f"Nu_{place}", f"Measured Nu of run {run.number}", nusselt, "", 4),
    ]


def _givens(run: Observation, second: Observation, third: Observation) -> list[Given]:
    heights = thermocouple_heights(run.specimen["height_m"])
    own = [one for one in first.givens(run, second) if one.key not in ("Ra2", "Nu2")]
    places = wall_places(heights, "Height")
    doubts = [
        judging.VOLTMETER,
        judging.AMMETER,
        judging.THERMOMETER,
        judging.EMISSIVITY,
        judging.allowance("Each correlation", 5),
    ]
    return [*own, *places, *_other(second, 2), *_other(third, 3), *doubts]


def study(run: Observation, others: list[Observation], chance: Chance) -> Study:
    needed = (
        "The graph needs three runs on this tube, at clearly different Rayleigh numbers. "
        "Turn the dimmer to about two thirds, and then to under half, of where it began. Wait and record at each."
    )
    pair = judging.spread_out(
        run, [one for one in others if _is_usable(one) and one.specimen == run.specimen], _rayleigh, needed
    )
    return Study(_givens(run, *pair), pair)


_PLATE = r"0.68 + \frac{0.67 * <Ra>^{1/4}}{\left[1 + (0.492/<Pr>)^{9/16}\right]^{4/9}}"
_ALL = r"\left(0.825 + \frac{0.387 * <Ra>^{1/6}}{\left[1 + (0.492/<Pr>)^{9/16}\right]^{8/27}}\right)^2"
_CURVED = r"\left[1 + 0.292 * \left(\frac{32^{1/2} * <L>}{(<Ra>/<Pr>)^{1/4} * <D>}\right)^{0.909}\right]"
_CORRELATIONS = [
    ("A: laminar, as a flat plate", CHURCHILL_CHU_LAMINAR, _PLATE),
    ("B: laminar, with curvature", POPIEL_LAMINAR, rf"\left({_PLATE}\right) * {_CURVED}"),
    ("C: partly turbulent, with curvature", POPIEL, f"{_ALL} * {_CURVED}"),
]
_CHOICES = (
    r"\begin{array}{l} \text{A: } 0.68 + 0.514 \, \mathrm{Ra}^{1/4} \\ \text{B: } (0.68 + 0.514 \, "
    r"\mathrm{Ra}^{1/4}) \, F \\"
    r" \text{C: } (0.825 + 0.324 \, \mathrm{Ra}^{1/6})^2 \, F \\"
    r" F = 1 + 0.292 \left(\frac{32^{1/2} L}{(\mathrm{Ra}/\mathrm{Pr})^{1/4} D}\right)^{0.909} \end{array}"
)


def _which(Ra: float, D: float, Dmin: float) -> int:
    return 2 if Ra > 1e9 else 0 if Dmin <= D else 1


def _predicted(which: float, Ra: float, Pr: float, L: float, D: float) -> float:
    return _CORRELATIONS[round(which)][1].nusselt(Flow(Pr, Ra, slenderness=L / D), SILENT)


_PROFILE = wall_profile("Plot the wall’s temperature against height", "Height (mm)", THERMOCOUPLES)
_LAW = power_law_items(
    "Ra",
    "A laminar plate gives ¼. Curvature helps most where Ra is low, which flattens the line, and turbulence "
    "steepens it.",
    1.4,
)
_MEAN = shared.mean_surface(THERMOCOUPLES)


def _applying(run: Observation) -> int:
    rayleigh, tube = _rayleigh(run), run.specimen
    return _which(rayleigh, tube["diameter_m"], 35 * tube["height_m"] / (rayleigh / 0.704) ** 0.25)


def items(run: Observation) -> list[Item]:
    right = _applying(run)
    return [
        _PROFILE,
        shared.POWER,
        _FIRST["A"],
        replace(_MEAN, within_k=0.1, slips=[*_MEAN.slips, *(slip("one_for_mean", lambda T: T, key) for key in _WALLS)]),
        shared.DIFFERENCE,
        replace(_FIRST["h1"], slips=[slip("mean_for_local", lambda Q, A, dT: Q / (A * dT))]),
        shared.RADIATION,
        shared.CONVECTIVE_H,
        replace(_FIRST["Nu"], slips=_FIRST["Nu"].slips[:1], twin="Nu2 Nu3"),
        replace(shared.rayleigh_item("L"), twin="Ra2 Ra3"),
        *_LAW,
        replace(
            _FIRST["Dmin"],
            template=r"\frac{35 * <L>}{(<Ra>/<Pr>)^{1/4}}",
            formula=of(lambda L, Ra, Pr: 35 * L / (Ra / Pr) ** 0.25),
            slips=(),
        ),
        Item(
            "which",
            "Which correlation applies to your tube?",
            "",
            "",
            of(_which),
            options=[name for name, _, _ in _CORRELATIONS],
            note="Past Ra = 10⁹ the top of the layer is turbulent. Below it, a tube is a plate only if it is at "
            "least the least diameter.",
        ),
        Item(
            "Nu_t",
            "Nu from the correlation that you chose",
            "Nu_t",
            _CORRELATIONS[right][2],
            of(_predicted),
            hint=_CHOICES,
        ),
        judging.percent_difference("Nu", "Nu_t", "How far your measured Nu is above that"),
        judging.CONVECTION_UNCERTAINTY,
        judging.agreement(
            "Just past Ra = 10⁹ only the top of the layer is turbulent. Correlations differ by up to 30 % there, "
            "and this one is the highest."
            if right == 2
            else "The correlations are for an even wall. Yours is evenly heated, which gives a higher h."
            + " The plate form also leaves out what curvature there is." * (right == 0)
        ),
    ]


def _steady(runs: list[Observation]) -> list[Observation]:
    return [run for run in runs if run.steady and _is_usable(run)]


def _coolest(runs: list[Observation]) -> tuple[int, str] | None:
    for run in _steady(runs)[:1]:
        walls = surface_readings(run.reading)
        words = (
            f"In run {run.number} the foot was at {walls[0]:.1f} °C, the middle at {walls[3]:.1f} °C and the "
            f"top at {walls[-1]:.1f} °C."
        )
        return (3 if max(walls) - min(walls) < 0.6 else min(range(3), key=lambda place: walls[3 * place])), words
    return None


LESSON = replace(
    first.LESSON,
    procedure=[
        Task("Record.", lambda runs: bool(_steady(runs))),
        Task("Record at two thirds of that voltage.", lambda runs: judging.spread(_steady(runs), _rayleigh) > 1.15),
        Task(
            "And at under half.",
            lambda runs: len(_steady(runs)) > 2 and judging.spread(_steady(runs), _rayleigh) >= LEAST_SPAN,
        ),
    ],
    is_usable=_is_usable,
    givens=lambda run, other: _givens(run, other, other),
    study=study,
    as_case=lambda run: first.as_case(run).model_copy(update={"correlation": _CORRELATIONS[_applying(run)][1].key}),
    items=items,
    stages=[
        Stage("profile", "Look at the wall", "Its temperature shows where the air cools it best."),
        Stage("Q", "Measure h", "Newton’s law gives h. Take the radiation off, and what is left is convection."),
        Stage("Ra", "Find your own law", "On logarithmic axes a power law is a straight line."),
        Stage(
            "Dmin",
            "Judge the theory",
            "Choose the correlation that fits this tube, and see whether your measurement supports it.",
        ),
    ],
    lookups=lambda run: [shared.MEAN_FILM_AIR],
    technique=[
        judging.STEADY,
        Check(
            "range",
            "Your runs span a factor of two in Ra",
            lambda runs: judging.spread(runs, _rayleigh) >= LEAST_SPAN,
            "Record a run at under half of your highest voltage.",
        ),
    ],
    prediction=Prediction(
        "Where will the tube be coolest?", ["At the foot", "Half-way up", "At the top", "The same all over"], _coolest
    ),
    draws_questions=True,
    own_numbers=lambda run: {
        "volts": run.reading["voltage_v"],
        "quarter": run.power_w / 4,
        "beta_air": 1 / (run.reading["ambient_c"] + 273.15),
        "air": run.reading["ambient_c"],
    },
    pooled=first.LESSON.pooled
    and first.LESSON.pooled._replace(
        curves={
            "Plate: laminar": lambda Ra: _predicted(0, Ra, shared.AIR_PRANDTL, 1, 1),
            **dict(list(first.LESSON.pooled.curves.items())[:1]),
        }
    ),
)
