"""What the helper process does for the routes in `flow`."""

from app.figures.flow import cavity_figures, cylinder_figures, plate_figures
from app.figures.style import as_json
from app.physics.flow.cavity import CavityCase, solve_cavity
from app.physics.flow.cylinder import CylinderCase, solve_cylinder
from app.physics.flow.plate import PlateCase, solve_plate

Case = PlateCase | CavityCase | CylinderCase


def solve(case: Case, with_figures: bool) -> str:
    if isinstance(case, CylinderCase):
        cylinder = solve_cylinder(case)
        return as_json(cylinder, cylinder_figures(cylinder) if with_figures else None)
    if isinstance(case, PlateCase):
        plate = solve_plate(case)
        return as_json(plate, plate_figures(plate) if with_figures else None)
    cavity = solve_cavity(case)
    return as_json(cavity, cavity_figures(cavity) if with_figures else None)
