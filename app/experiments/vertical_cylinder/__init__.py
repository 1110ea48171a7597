"""Natural convection from a vertical cylinder."""

from dataclasses import replace

from app.experiments import fields
from app.experiments.base import Apparatus, Assigned, Experiment
from app.experiments.chance import Chance
from app.experiments.fault_finding import fault_finding
from app.experiments.faults import Probing
from app.experiments.rig import HeaterControls
from app.experiments.vertical_cylinder import faulty, second
from app.experiments.vertical_cylinder.computed import ComputedTubeRig
from app.experiments.vertical_cylinder.lesson import LESSON
from app.experiments.vertical_cylinder.rig import Tube, TubeRig, TubeSettings
from app.experiments.vertical_cylinder.steady import STEADY
from app.readings.forms import FormField


def _assigned(chance: Chance) -> Assigned:
    diameter_m, height_m = chance.millimetres("diameter", 20, 60), chance.millimetres("height", 180, 560)
    finish = ("polished", "tarnished", "black")[chance.shuffled("finish", 3)[0]]
    # The dimmer starts where this tube gets 0.4 to 1.5 times the usual tube's heat for each square metre.
    volts = 75 * (diameter_m * height_m / (0.038 * 0.5) * 2 ** chance.around("flux", -0.35, 0.95)) ** 0.5
    return Assigned({"diameter_m": diameter_m, "height_m": height_m}, {"finish": finish}, {"voltage_v": round(volts)})


_FIRST = Experiment(
    slug="vertical-cylinder",
    position=1,
    title="Vertical cylinder",
    aim="Measure h on a heated tube in still air, see how it changes with height, and test the correlations.",
    minutes=45,
    steady=STEADY,
    lesson=LESSON,
    apparatus=Apparatus(
        Tube,
        TubeSettings,
        HeaterControls,
        TubeRig,
        fields=[
            fields.METAL,
            fields.FINISH,
            FormField("diameter_m", "Diameter", "mm"),
            FormField("height_m", "Height", "mm"),
            FormField("wall_thickness_m", "Wall", "mm"),
        ],
        start={"voltage_v": 75},
        assigned=_assigned,
        heated_area=lambda tube: tube.diameter_m * tube.height_m,
    ),
)
_SOLVED = replace(
    _FIRST.apparatus,
    rig=ComputedTubeRig,
    assigned=second.assigned,
    h_is="computed",
    h_note="This rig’s h is computed from the boundary-layer equations, so it is a real test of the correlations. "
    "Where the local Ra passes 10⁹ it blends into the turbulent law, Nu = 0.1·∛Ra.",
)
_SUSPECT = replace(
    _SOLVED,
    specimen=faulty.SuspectTube,
    settings=faulty.SuspectSettings,
    controls=Probing,
    rig=faulty.FaultyTubeRig,
    assigned=faulty.assigned,
    fields=[],
    start={"voltage_v": 62},
)
EXPERIMENT = _FIRST.revised(
    {
        "apparatus": _SOLVED,
        "lesson": second.LESSON,
        "aim": "Measure h on a heated tube in still air, plot your own law, and judge which correlation it supports.",
        "minutes": 55,
    },
    fault_finding(_FIRST.title, second.LESSON, _SUSPECT, faulty.as_case) | {"minutes": 35},
)
