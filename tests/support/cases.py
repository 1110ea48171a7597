"""Short ways to write a calculation."""

from app.physics.convection import ConvectionCase, solve_convection
from app.physics.fin import FinCase, solve_fin
from app.physics.gap_sweep import SweepCase, sweep_gap
from app.physics.lagged_pipe import LaggedPipeCase, solve_lagged_pipe
from app.physics.pipe import PipeCase, solve_pipe
from app.physics.wall import WallCase, solve_wall


def sphere(diameter_m=0.05):
    return {"shape": "sphere", "diameter_m": diameter_m}


def tube(diameter_m=0.038, height_m=0.5):
    return {"shape": "vertical_cylinder", "diameter_m": diameter_m, "height_m": height_m}


def plate(height_m=0.6, width_m=0.6):
    return {"shape": "vertical_plate", "height_m": height_m, "width_m": width_m}


def rod(diameter_m=0.025, length_m=0.2):
    return {"shape": "horizontal_cylinder", "diameter_m": diameter_m, "length_m": length_m}


def table(k, nu, prandtl, **more):
    return {"conductivity_w_mk": k, "kinematic_viscosity_m2_s": nu, "prandtl": prandtl, **more}


def convect(body, ambient_c=20, surface_c=None, **more):
    return solve_convection(ConvectionCase(body=body, ambient_c=ambient_c, surface_c=surface_c, **more))


def bulb(**more):
    book = table(0.02625, 1.655e-5, 0.7268)
    given = {"power_w": 11, "efficiency": 0.7, "gravity_m_s2": 10, "beta_at": "ambient", "properties": book}
    return convect(sphere(), 22.22, 50.27, **given, **more)


def fluid(temperature_c, h_w_m2k):
    return {"kind": "fluid", "temperature_c": temperature_c, "h_w_m2k": h_w_m2k}


def face(temperature_c):
    return {"kind": "surface", "temperature_c": temperature_c}


def solid(thickness_m, k):
    return {"kind": "solid", "thickness_m": thickness_m, "conductivity_w_mk": k}


def gap(thickness_m, gas="air", emissivity=0.84):
    return {"kind": "gap", "thickness_m": thickness_m, "gas": gas, "height_m": 1, "emissivities": [emissivity, 0.84]}


def wall(left, layers, right, area_m2=1):
    return solve_wall(WallCase(area_m2=area_m2, left=left, layers=layers, right=right))


def glazing(*gap_arguments):
    """The case that was run through LBNL's window engine."""
    layers = [solid(0.006, 1), gap(*gap_arguments), solid(0.006, 1)]
    return WallCase(area_m2=1, left=fluid(20, 8), layers=layers, right=fluid(-10, 23))


def sweep(gas="air", from_m=0.006, to_m=0.03):
    return sweep_gap(SweepCase(wall=glazing(0.012, gas), from_m=from_m, to_m=to_m))


def pin(diameter_m=0.0127):
    return {"shape": "pin", "diameter_m": diameter_m}


def fin(section=None, length_m=0.15, k=110, h=10, base_c=80, ambient_c=20, **more):
    given = {"length_m": length_m, "conductivity_w_mk": k, "h_w_m2k": h, "base_c": base_c, "ambient_c": ambient_c}
    return solve_fin(FinCase(section=section or pin(), **given, **more))


def stream(diameter_m=0.028, length_m=2, flow_kg_s=0.01, inlet_c=25, **more):
    return solve_pipe(
        PipeCase(diameter_m=diameter_m, length_m=length_m, mass_flow_kg_s=flow_kg_s, inlet_c=inlet_c, **more)
    )


def lagged(diameter_m, inside, layers, outside):
    """Each side is its temperature and h, and each layer its thickness and k."""
    sides = [dict(zip(("temperature_c", "h_w_m2k"), side, strict=True)) for side in (inside, outside)]
    sleeves = [{"thickness_m": thickness_m, "conductivity_w_mk": k} for thickness_m, k in layers]
    return solve_lagged_pipe(LaggedPipeCase(diameter_m=diameter_m, inside=sides[0], layers=sleeves, outside=sides[1]))
