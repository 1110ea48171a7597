"""Heat through a double-pane window."""

from dataclasses import replace

from app.experiments.base import Apparatus, Assigned, Experiment
from app.experiments.chance import Chance
from app.experiments.window import second
from app.experiments.window.lesson import LESSON
from app.experiments.window.rig import Glazing, GlazingSettings, WindowControls, WindowRig
from app.experiments.window.steady import GLAZING_FIELDS, STEADY


def _assigned(chance: Chance) -> Assigned:
    size = {
        "height_m": chance.millimetres("height", 80, 190) * 10,
        "width_m": chance.millimetres("width", 50, 150) * 10,
        "pane_m": chance.millimetres("pane", 4, 8),
    }
    fill = {
        "gas": ("air", "argon", "krypton")[chance.shuffled("gas", 3)[0]],
        "coating": ("none", "hard")[chance.shuffled("film", 2)[0]],
    }
    rooms = {"indoor_c": round(chance.around("indoor", 23, 6)), "outdoor_c": round(chance.around("outdoor", -14, 10))}
    return Assigned(
        {key: round(metres, 3) for key, metres in size.items()},
        fill | {"gap_m": chance.millimetres("gap", 6, 20)},
        rooms | {"wind_m_s": round(chance.around("wind", 3, 2))},
    )


_FIRST = Experiment(
    slug="window",
    position=4,
    title="Double-pane window",
    aim="Build the resistance network of a window, measure its U, and find the best width for its gap.",
    minutes=40,
    topic="Conduction",
    steady=STEADY,
    lesson=LESSON,
    apparatus=Apparatus(
        Glazing,
        GlazingSettings,
        WindowControls,
        WindowRig,
        GLAZING_FIELDS,
        start={},
        assigned=_assigned,
        varied=["gap_m"],
        speeds=(1, 10, 120, 600),
        steady_k_min=0.01,
    ),
)
EXPERIMENT = _FIRST.revised(
    {
        "apparatus": replace(_FIRST.apparatus, assigned=lambda chance: second.assigned(chance, _assigned(chance))),
        "lesson": second.LESSON,
        "aim": "Build the resistance network of a window, check its maker’s U, and find the best width for its gap.",
    }
)
