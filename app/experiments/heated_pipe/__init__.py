"""Forced convection in a heated pipe."""

from app.experiments import fields
from app.experiments.base import Apparatus, Assigned, Experiment
from app.experiments.chance import Chance
from app.experiments.heated_pipe.lesson import LESSON
from app.experiments.heated_pipe.rig import Duct, DuctSettings, PipeControls, PipeRig
from app.experiments.heated_pipe.steady import STEADY
from app.readings.forms import FormField


def _assigned(chance: Chance) -> Assigned:
    """Half of the class start below Dittus and Boelter's range."""
    duct = {"diameter_m": chance.millimetres("diameter", 22, 34), "length_m": chance.millimetres("length", 350, 700)}
    valve = (
        chance.around("valve", *((31, 2), (75, 20))[chance.shuffled("flow", 2)[0]])
        * (duct["diameter_m"] / 0.028) ** 0.5
    )
    volts = chance.scaled("volts", 105, 0.2) * (duct["length_m"] / 0.5) ** 0.5
    return Assigned(
        duct,
        {"lagging_m": chance.millimetres("lagging size", 3, 20)},
        {"voltage_v": round(volts), "valve_percent": min(round(valve), 100)},
    )


EXPERIMENT = Experiment(
    slug="heated-pipe",
    position=6,
    title="Heated pipe",
    aim="Measure h for air blown through a hot pipe, find how it grows with the flow, and test two correlations.",
    minutes=55,
    topic="Forced convection",
    steady=STEADY,
    lesson=LESSON,
    apparatus=Apparatus(
        Duct,
        DuctSettings,
        PipeControls,
        PipeRig,
        fields=[
            fields.METAL,
            FormField("diameter_m", "Bore", "mm"),
            FormField("length_m", "Heated length", "mm"),
            FormField("wall_thickness_m", "Wall", "mm"),
            FormField("lagging_m", "Lagging", "mm"),
        ],
        start={"voltage_v": 110},
        assigned=_assigned,
        heated_area=lambda duct: duct.length_m,
        h_is="computed",
        h_note="This rig’s h is computed from the energy equation in the pipe, so it is a real test of the "
        "correlations. "
        "The flow arrives developed. It is laminar below Re = 2300, and its turbulence is faded in evenly up to 4000.",
    ),
).revised({})
