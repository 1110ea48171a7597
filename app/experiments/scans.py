"""The meters as a logger scans them: every 2 s just after a change, and less often as the rig settles.

The browser shows these scans and Record stores one of them, so the table cannot disagree with the meters.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from app.experiments.run import Leg
from app.physics.base import Array

_DRIFT_OVER_S = 10.0


class Scans(NamedTuple):
    readings: dict[str, Array]
    drift_k_min: Array  # of the thermocouple that is changing fastest


@cache
def scan_times(horizon_s: int) -> Array:
    """Whole seconds since the change."""
    times = [0]
    while times[-1] < horizon_s:
        times.append(min(times[-1] + max(2, times[-1] // 50), horizon_s))
    return np.array(times, dtype=float)


def scan(leg: Leg, times_s: Array, start_s: int, drift_decimals: int) -> Scans:
    surfaces = leg._through(lambda states, _: leg.rig.surfaces_c(states))
    both = surfaces.states(np.concatenate((times_s + _DRIFT_OVER_S, times_s)))
    change = both[: len(times_s)] - both[len(times_s) :]
    fastest = change[np.arange(len(change)), np.abs(change).argmax(axis=1)]
    return Scans(leg._scanned(times_s, start_s), np.round(fastest * 60 / _DRIFT_OVER_S, drift_decimals) + 0.0)


def powers_w(leg: Leg, time_s: float) -> dict[str, float]:
    """Where the heat is really going at one moment."""
    energies = leg.rig.network.energies_j(leg.states(np.array([time_s, time_s + 1])))
    return {account: float(f"{joules[1] - joules[0]:.4g}") for account, joules in energies.items()}
