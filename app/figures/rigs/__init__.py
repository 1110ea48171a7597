"""Each experiment's own figures, in a module named after its package, with a `schematic` and a `profile`."""

from importlib import import_module
from typing import Any

from app.experiments.base import Experiment, Scene, SteadyState
from app.figures.convection import convection_figures
from app.figures.style import Figures
from app.figures.wall import sweep_figures, wall_figures


def rig_figures(experiment: Experiment, scene: Scene) -> Figures:
    module = import_module(f"{__name__}.{experiment.package}")
    return {"schematic": module.schematic(scene), "temperature_distance": module.profile(scene)}


def bench_panel(experiment: Experiment, scene: Scene) -> Any:
    """What the module's `panel`, if it has one, gives to the experiment's own bench.html."""
    module = import_module(f"{__name__}.{experiment.package}")
    return module.panel(scene) if hasattr(module, "panel") else None


def steady_figures(experiment: Experiment, state: SteadyState, scene: Scene) -> Figures:
    figures = convection_figures(state.convection) if state.convection else {}
    figures |= wall_figures(state.wall) if state.wall else {}
    figures |= sweep_figures(state.sweep) if state.sweep else {}
    module = import_module(f"{__name__}.{experiment.package}")
    figures |= module.comparisons(state) if hasattr(module, "comparisons") else {}
    return figures | rig_figures(experiment, scene)
