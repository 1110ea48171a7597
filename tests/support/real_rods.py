"""Three rods in still air.

Measured by GitHub user s-aclaux, in the repository Pin-Fin-Experimental-Free-Convection-Coefficient-Extraction.
"""

import math
from statistics import fmean

import numpy as np

from app.physics.roots import root_between
from tests.support.rigs import WEEK_S, build, run_rig

# Diameter and length in mm, the air, and each thermocouple's distance in mm and reading.
RODS = {
    "copper": (12.7, 172, 22.57, {0: 75.90, 30.9: 73.26, 55.6: 71.88, 98: 69.52, 171.5: 67.97}),
    "stainless_steel": (
        9.5,
        285,
        21.87,
        {0: 95.70, 31: 61.15, 54.4: 46.65, 98.1: 31.88, 172.2: 24.04, 220.7: 22.94, 284.5: 22.75},
    ),
    "aluminium": (
        12.7,
        285,
        21.5,
        {0: 85.77, 43.5: 79.88, 54.1: 74.27, 97.2: 66.52, 171.5: 59.24, 220.7: 56.99, 280.7: 55.05},
    ),
}
ALLOYS_W_MK = {"aluminium": 167}


def rms_error_k(metal):
    """Of the rig as it comes, with only the dimmer set to match the base."""
    diameter_mm, length_mm, air_c, readings = RODS[metal]
    rig = build(
        "pin-fin",
        material=metal,
        diameter_m=diameter_mm / 1e3,
        length_m=length_mm / 1e3,
        ambient_c=air_c,
        conductivity_w_mk=ALLOYS_W_MK.get(metal),
    )
    nodes = np.linspace(0, length_mm, len(rig.specimen))
    rig.positions_m = [mm / 1e3 for mm in readings]
    rig.probes = np.array([np.interp(list(readings), nodes, one) for one in np.eye(len(nodes))]).T

    def profile(volts):
        return run_rig("pin-fin", rig, [{"time_s": 0, "voltage_v": volts}], [WEEK_S]).samples[0].thermocouples_c

    found = profile(root_between(lambda volts: profile(volts)[0] - readings[0], 30, 80))
    return math.sqrt(fmean((ours - real) ** 2 for ours, real in zip(found, readings.values(), strict=True)))
