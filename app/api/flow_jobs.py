"""What the helper process does for the routes in `flow`."""

from collections.abc import Callable
from typing import Any

from app.figures.flow import cavity_figures, cylinder_figures, pipe_flow_figures, plate_figures
from app.figures.style import as_json
from app.physics.flow.cavity import CavityCase, solve_cavity
from app.physics.flow.cylinder import CylinderCase, solve_cylinder
from app.physics.flow.pipe import PipeFlowCase, solve_pipe_flow
from app.physics.flow.plate import PlateCase, solve_plate

Case = PlateCase | CavityCase | CylinderCase | PipeFlowCase
_SOLVERS: dict[type, tuple[Callable[..., Any], Callable[..., Any]]] = {
    PlateCase: (solve_plate, plate_figures),
    CavityCase: (solve_cavity, cavity_figures),
    CylinderCase: (solve_cylinder, cylinder_figures),
    PipeFlowCase: (solve_pipe_flow, pipe_flow_figures),
}


def solve(case: Case, with_figures: bool) -> str:
    solver, draw = _SOLVERS[type(case)]
    flow = solver(case)
    return as_json(flow, draw(flow) if with_figures else None)
