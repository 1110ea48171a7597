"""Natural and forced convection from a sphere."""

from app.experiments import fields
from app.experiments.base import Apparatus, Assigned, Experiment
from app.experiments.chance import Chance
from app.experiments.sphere.lesson import LESSON
from app.experiments.sphere.rig import Shell, ShellSettings, SphereControls, SphereRig
from app.experiments.sphere.steady import STEADY
from app.readings.forms import FormField


def _assigned(chance: Chance) -> Assigned:
    diameter_m = chance.millimetres("diameter", 32, 80)
    volts = round(chance.scaled("volts", 380 * diameter_m, 0.28))
    return Assigned({"diameter_m": diameter_m}, controls={"voltage_v": volts})


EXPERIMENT = Experiment(
    slug="sphere",
    position=2,
    title="Sphere",
    aim="Find h for a heated sphere in two ways, explain why they differ, and see what a fan changes.",
    minutes=40,
    steady=STEADY,
    lesson=LESSON,
    apparatus=Apparatus(
        Shell,
        ShellSettings,
        SphereControls,
        SphereRig,
        fields=[
            fields.METAL,
            fields.FINISH,
            FormField("diameter_m", "Diameter", "mm"),
            FormField("wall_thickness_m", "Wall", "mm"),
        ],
        start={"voltage_v": 20},
        assigned=_assigned,
        heated_area=lambda shell: shell.diameter_m**2,
    ),
)
