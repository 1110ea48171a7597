"""Values from outside this project, each with the way to compute ours. docs/validation.md is made from this."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from app.physics.flow.cavity import CavityCase, solve_cavity
from app.physics.flow.pipe import PipeFlowCase, solve_pipe_flow
from app.physics.flow.plate import PlateCase, solve_plate
from app.physics.fluids import properties_at
from app.physics.wall import solve_wall
from tests.support.cases import (
    bulb,
    convect,
    face,
    fin,
    fluid,
    glazing,
    lagged,
    pin,
    plate,
    solid,
    sphere,
    stream,
    sweep,
    table,
    tube,
    wall,
)


class Published(NamedTuple):
    what: str
    source: str
    value: float
    tolerance: float  # relative
    ours: Callable[[], float]


def _plate(**more):
    return convect(plate(), 30, 90, gravity_m_s2=9.81, properties=table(0.02808, 1.896e-5, 0.7202), **more)


def _pipe():
    book = table(0.02896, 1.897e-5, 0.696)
    return convect(tube(0.2, 3), 20, 100, gravity_m_s2=9.81, correlation="turbulent_power_law", properties=book)


def _bead():
    return convect(
        sphere(0.01), 20, 260, gravity_m_s2=9.81, correlation="yuge", properties=table(0.0349, 2.78e-5, 0.684)
    )


def _lamp():
    book = table(0.03075, 2.276e-5, 0.7117, expansion_per_k=0.0027)
    return convect(sphere(0.08), 25, power_w=54, emissivity=0.9, gravity_m_s2=9.81, properties=book)


def _window(*layers):
    return wall(fluid(20, 10), list(layers), fluid(-10, 40), 1.2)


def _brick():
    paths = [{"conductivity_w_mk": 0.22, "area_fraction": 0.12}, {"conductivity_w_mk": 0.72, "area_fraction": 0.88}]
    course = {"kind": "parallel", "thickness_m": 0.16, "paths": paths}
    return wall(fluid(20, 10), [solid(0.03, 0.026), solid(0.02, 0.22), course, solid(0.02, 0.22)], fluid(-10, 25), 0.25)


def _joint():
    return wall(
        face(30), [solid(0.01, 240), {"kind": "contact", "resistance_m2k_w": 2.75e-4}, solid(0.01, 240)], face(20)
    )


_DOUBLE = (solid(0.006, 0.78), solid(0.013, 0.026), solid(0.006, 0.78))
_HAND, _LBNL = "worked by hand", "LBNL pywincalc 3.3.1"

CONVECTION = [
    Published("Plate: Ra", "Çengel, Ex. 9-2", 7.649e8, 5e-3, lambda: _plate().rayleigh),
    Published("Plate: Nu, Churchill–Chu", "Çengel, Ex. 9-2", 113.3, 5e-3, lambda: _plate().nusselt),
    Published(
        "Plate: Nu, laminar law",
        "Çengel, Ex. 9-2",
        98.12,
        5e-3,
        lambda: _plate(correlation="laminar_power_law").nusselt,
    ),
    Published(
        "Plate: Q (W), built-in air", "Çengel, Ex. 9-2", 115, 0.025, lambda: convect(plate(), 30, 90).convection_w
    ),
    Published("Tall pipe: Q (W)", "Sachdeva, Ex. 8.8", 723.7, 5e-3, lambda: _pipe().convection_w),
    Published("Small sphere: Q (W)", "Sachdeva, Ex. 8.11", 1.48, 5e-3, lambda: _bead().convection_w),
    Published("Lamp from its power: T (°C)", "a problem on Çengel's Eq. 9-26", 169.4, 2e-3, lambda: _lamp().surface_c),
    Published("Bulb: Ra", _HAND, 3.150e5, 2e-4, lambda: bulb().rayleigh),
    Published("Bulb: h, correlation", _HAND, 6.717, 1e-4, lambda: bulb().h_w_m2k),
    Published("Bulb: h, Newton's law", _HAND, 34.95, 1e-4, lambda: bulb().measured.h_w_m2k),
    Published("Air at 60 °C: k", "Çengel, Ex. 9-2", 0.02808, 0.03, lambda: properties_at("air", 60).conductivity_w_mk),
    Published(
        "Air at 60 °C: ν", "Çengel, Ex. 9-2", 1.896e-5, 0.01, lambda: properties_at("air", 60).kinematic_viscosity_m2_s
    ),
]
WALLS = [
    Published("Single pane: Q (W)", "Çengel, Ex. 3-2", 266, 5e-3, lambda: _window(solid(0.008, 0.78)).heat_w),
    Published("Brick wall: R (K/W)", "Çengel, Ex. 3-6", 6.87, 5e-3, lambda: _brick().total_resistance_k_w),
    Published("Bolted plates: Q (W)", "Kreith, Ex. 1.6", 27900, 5e-3, lambda: _joint().heat_w),
    Published("Double pane, still air: Q (W)", _HAND, 56.22, 1e-4, lambda: _window(*_DOUBLE).heat_w),
    Published("Its inner surface (°C)", _HAND, 15.32, 5e-4, lambda: _window(*_DOUBLE).surfaces[0].temperature_c),
    *(
        Published(
            f"U: {gas} {mm} mm, ε {coating}",
            _LBNL,
            u,
            1e-3,
            lambda g=(mm / 1e3, gas, coating): solve_wall(glazing(*g)).u_w_m2k,
        )
        for gas, mm, coating, u in [
            ("air", 6, 0.84, 3.17154),
            ("air", 16, 0.84, 2.694658),
            ("air", 30, 0.84, 2.762081),
            ("air", 16, 0.04, 1.610759),
            ("argon", 16, 0.84, 2.565745),
            ("argon", 30, 0.04, 1.41793),
            ("krypton", 6, 0.04, 1.285416),
            ("krypton", 30, 0.84, 2.534356),
        ]
    ),
    *(
        Published(f"Best gap (mm): {gas}", _LBNL, mm, 0.02, lambda gas=gas: 1e3 * sweep(gas).best_gap_m)
        for gas, mm in [("air", 15.5), ("argon", 14.4), ("krypton", 9.4)]
    ),
]


@cache
def _layer(prandtl):
    return solve_plate(PlateCase(prandtl=prandtl))


@cache
def _square(rayleigh):
    return solve_cavity(CavityCase(rayleigh=rayleigh))


_OSTRACH, _HORTMANN, _DAVIS = "Ostrach (1953)", "Hortmann et al. (1990)", "de Vahl Davis (1983)"
PLATE = [
    Published(
        f"Pr {prandtl}: {label}", _OSTRACH, value, tolerance, lambda at=prandtl, name=name: getattr(_layer(at), name)
    )
    for prandtl, shear, gradient, tolerance in [
        (0.01, 0.9862, 0.0812, 8e-3),  # docs/validation.md says why this row differs
        (0.72, 0.6760, 0.5046, 1e-3),
        (1, 0.6421, 0.5671, 1e-3),
        (2, 0.5713, 0.7165, 1e-3),
        (10, 0.4192, 1.1694, 1e-3),
        (100, 0.2517, 2.191, 1e-3),
    ]
    for label, name, value in [("f″(0)", "wall_shear", shear), ("−θ′(0)", "wall_heat_gradient", gradient)]
]
CAVITY = [
    Published(
        f"Ra {rayleigh:.0e}: {name}", source, value, 1e-3, lambda at=rayleigh, name=name: getattr(_square(at), name)
    )
    for rayleigh, source, values in [
        (1e3, _DAVIS, (1.118, 3.649, 3.697)),
        (1e4, _HORTMANN, (2.24475, 16.1759, 19.6242)),
        (1e5, _HORTMANN, (4.52164, 34.7385, 68.6359)),
        (1e6, _HORTMANN, (8.82513, 64.834, 220.473)),
    ]
    for name, value in zip(("nusselt", "u_max", "v_max"), values, strict=True)
]


def _flat(face, side_m, ambient_c, surface_c, *air):
    body = {"shape": "horizontal_plate", "length_m": side_m, "width_m": side_m, "face": face}
    own = table(*air[:3], expansion_per_k=air[3]) if air else None
    return convect(body, ambient_c, surface_c, gravity_m_s2=9.81, properties=own)


def _slat():
    body = {"shape": "inclined_plate", "height_m": 0.02, "width_m": 1, "tilt_deg": 45}
    air = table(0.02738, 1.7204e-5, 0.703, expansion_per_k=0.003413)
    return convect(body, 20, 65, correlation="churchill_chu_laminar", gravity_m_s2=9.81, properties=air)


def _water(sizes, correlation, own, **wall):
    names = "conductivity_w_mk", "viscosity_pa_s", "specific_heat_j_kgk", "prandtl"
    return stream(*sizes, fluid="water", correlation=correlation, properties=dict(zip(names, own, strict=True)), **wall)


def _collector():
    return _water((0.06, 6.65, 0.01, 20), "laminar", (0.67, 3.52e-4, 4178, 2.195), heat_flux_w_m2=2000)


def _blade():
    return fin({"shape": "straight", "thickness_m": 0.002, "width_m": 0.2}, 0.02, 45, 15, 200, 0, tip="insulated")


def _computed(reynolds, prandtl, slenderness):
    return solve_pipe_flow(PipeFlowCase(reynolds=reynolds, prandtl=prandtl, slenderness=slenderness)).outlet_nusselt


_HT = "the ht library, with CoolProp"
PLATES_PIPES_AND_FINS = [
    Published(
        "Hot plate facing up: heat",
        "Som, Ex. 8.5",
        64.7,
        0.01,
        lambda: _flat("up", 0.5, 30, 74, 0.028, 1.815e-5, 0.71, 0.003077).convection_w,
    ),
    Published(
        "Hot plate facing down: Nu",
        "Kreith, Ex. 5.3",
        25.2,
        0.01,
        lambda: _flat("down", 1, 27, 227, 0.032, 2.7e-5, 0.71, 0.0025).nusselt,
    ),
    Published("Cold plate facing down: Nu", _HT, 16.847, 0.01, lambda: _flat("down", 0.3, 25, 5).nusselt),
    Published("Inclined plate: h", "Janna, Ex. 8.4", 9.32, 0.01, lambda: _slat().h_w_m2k),
    Published("Laminar pipe, even flux: outlet", "Incropera, Ex. 8.4", 80, 0.01, lambda: _collector().outlet_c),
    Published("The same: wall at the outlet", "Incropera, Ex. 8.4", 121, 0.01, lambda: _collector().wall_outlet_c),
    Published(
        "Pipe, Dittus–Boelter: heat",
        "Moran, Ex. 17.10",
        183e3,
        0.01,
        lambda: _water((0.04, 4, 2, 25), "dittus_boelter", (0.628, 6.95e-4, 4178, 4.62), wall_c=95).heat_w,
    ),
    Published(
        "Pipe, Hausen: Nu",
        "Sachdeva, Ex. 7.19",
        6.9,
        0.01,
        lambda: _water((0.015, 1, 0.00997, 20), "hausen", (0.613, 8.55e-4, 4179, 5.83), wall_c=60).nusselt,
    ),
    Published(
        "Pipe, Gnielinski: outlet", _HT, 72.70, 0.005, lambda: stream(wall_c=100, correlation="gnielinski").outlet_c
    ),
    Published(
        "Endless copper pin: heat",
        "Incropera, Ex. 3.9",
        8.33,
        0.01,
        lambda: fin(pin(0.005), 1, 398, 100, 100, 25, tip="infinite").heat_w,
    ),
    Published(
        "Pin with a convecting tip: tip",
        "Lienhard, Ex. 4.8",
        111.43,
        0.003,
        lambda: fin(pin(0.02), 0.08, 205, 120, 150, 26).tip_c,
    ),
    Published("Straight fin: efficiency", "Sukhatme, Ex. 2.14", 0.957, 0.01, lambda: _blade().efficiency),
    Published("Straight fin: heat", "Sukhatme, Ex. 2.14", 23.21, 0.01, lambda: _blade().heat_w),
    Published(
        "Lagged steam main: heat",
        _HAND,
        120.8,
        0.003,
        lambda: lagged(0.05, (320, 60), [(0.0025, 80), (0.03, 0.05)], (5, 18)).heat_w,
    ),
    Published("Computed laminar pipe: Nu", "48/11, exact", 48 / 11, 0.003, lambda: _computed(1000, 0.7, 200)),
    Published("Computed pipe, Re 20,000: Nu", "Gnielinski, from ht", 51.65, 0.08, lambda: _computed(2e4, 0.707, 100)),
]

TABLES = {
    "Convection": CONVECTION,
    "Walls and windows": WALLS,
    "Plates, pipes and fins": PLATES_PIPES_AND_FINS,
    "Boundary layer": PLATE,
    "Square cavity": CAVITY,
}
