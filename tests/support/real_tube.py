"""A real tube's cooling curve, and our rig set up as that tube.

Measured by GitHub user Prince899 (repository Heat-Transfer-Experimentation, naturalconvectioncooling.txt):
copper, 200 mm by 39.86 mm outside and 34.26 mm inside, steady on 42 V and 0.24 A, then switched off.
The log does not mark the switch; its temperatures start to fall 325 s in, which is taken as time 0 here.
"""

from functools import cache
from statistics import fmean

from app.physics.roots import root_between
from tests.support.rigs import run

AMBIENT_C = 32.0
STEADY_C = fmean([79.2, 77.0, 73.1])
# Seconds since the switch, and the mean of the three thermocouples.
COOLING = [
    (31, 75.2), (122, 72.8), (182, 71.2), (303, 67.7), (421, 64.1), (541, 60.8), (783, 55.3), (1021, 51.0),
    (1203, 48.4), (1501, 44.8), (1800, 42.0), (2401, 38.4), (3002, 36.0), (4182, 33.7),
]  # fmt: skip
_OFF_S = 50_000


def _means(emissivity, times_s, edition):
    tube = {"diameter_m": 0.03986, "height_m": 0.2, "wall_thickness_m": 0.0028, "material": "copper"}
    schedule = [{"time_s": 0, "voltage_v": 42}, {"time_s": _OFF_S, "voltage_v": 0}]
    room = {"ambient_c": AMBIENT_C, "heater_resistance_ohm": 42 / 0.24, "emissivity": emissivity}
    samples = run(
        "vertical-cylinder", schedule, [_OFF_S + time for time in times_s], edition=edition, **tube, **room
    ).samples
    return [fmean(sample.thermocouples_c) for sample in samples]


@cache
def fitted(edition=1):
    """The emissivity that gives the steady temperature, and the cooling curve that follows from it."""
    emissivity = root_between(lambda trial: _means(trial, [0], edition)[0] - STEADY_C, 0, 1)
    return emissivity, _means(emissivity, [time for time, _ in COOLING], edition)
