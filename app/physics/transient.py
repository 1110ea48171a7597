"""Time stepping for a thermal network under constant controls.

The steps depend on nothing but the starting state, and values between them are interpolated. So a
temperature at a given time is the same however far, and however often, anyone looks ahead.
"""

from bisect import bisect
from collections.abc import Iterator
from typing import NamedTuple, cast

import numpy as np

from app.physics.base import Array
from app.physics.network import ACCOUNTS, Conductances, Network

_GAMMA = 1 - 0.5**0.5
# The less that a step has moved any node, the longer the next may be.
_MOVES_K, _GROWTHS = (0.003, 0.04, 0.3), (12.0, 3.0, 1.5, 1.14)
_FIRST_CHANGE_K = 1.5
_AT_REST_STEP_S = 1e6


class Path(NamedTuple):
    """States at increasing times, from 0."""

    times_s: Array
    states: Array

    def at(self, times_s: Array) -> Array:
        """Rows of states, by the cubic through the four nearest steps."""
        knots, states = self.times_s, self.states
        # Newton's form, whose differences are worked out once for each step and not for each time.
        slopes = (states[1:] - states[:-1]) / (knots[1:] - knots[:-1])[:, None]
        bends = (slopes[1:] - slopes[:-1]) / (knots[2:] - knots[:-2])[:, None]
        twists = (bends[1:] - bends[:-1]) / (knots[3:] - knots[:-3])[:, None]
        first = np.searchsorted(knots[2:-2], times_s, side="right")
        found = twists[first]
        for offset, term in ((2, bends), (1, slopes), (0, states)):
            found *= (times_s - knots[first + offset])[:, None]
            found += term[first]
        return np.asarray(found)


def _steps(
    network: Network, state: Array, heating: Array, conductances: Conductances, refine: int
) -> Iterator[tuple[float, Array]]:
    """A two-stage Rosenbrock method (ROS2), which is L-stable and second order even with a rough Jacobian.

    The accounts are stepped with the temperatures, so the energy closes to rounding error.
    """
    from scipy.linalg.lapack import dgetrf, dgetrs

    fixed, difference, spread = network.operators
    temperatures, size, identity = slice(-len(ACCOUNTS)), len(state), np.eye(len(state))
    # Working in excess over the lab keeps a cold rig exactly at rest.
    rest, stacked, combined = network.at_rest(), np.vstack([fixed, difference]), np.hstack([identity, spread])
    across, spread_t, fixed_t = difference.T.copy(), spread.T.copy(), fixed.T.copy()

    def rates(at: Array, secant: Array) -> Array:
        parts = stacked.dot(at - rest)
        parts[size:] *= secant
        return cast(Array, heating + combined.dot(parts))

    fastest = np.abs(rates(state, conductances(state)[0])[temperatures]).max()
    time, step = 0.0, min(30.0, _FIRST_CHANGE_K / fastest) / refine if fastest else _AT_REST_STEP_S
    while True:
        secant, slope = conductances(state)
        matrix = across.dot(spread_t * slope[:, None])  # transposed, which is the order that LAPACK takes
        matrix += fixed_t
        matrix *= -_GAMMA * step
        matrix += identity
        factors, pivots, _ = dgetrf(matrix.T, overwrite_a=True)
        first = dgetrs(factors, pivots, rates(state, secant))[0]
        trial = state + step * first
        second = dgetrs(factors, pivots, rates(trial, conductances(trial)[0]) - 2 * first)[0]
        change = (1.5 * step) * first + (0.5 * step) * second
        time, state = time + step, state + change
        yield time, state
        moved_k = max(map(abs, change[temperatures].tolist())) * refine if step > 60 else np.inf
        step *= _GROWTHS[bisect(_MOVES_K, moved_k)] ** (1 / refine)


def integrate(
    network: Network,
    state: Array,
    heating: Array,
    conductances: Conductances,
    duration_s: float,
    limit_c: float = np.inf,
    refine: int = 1,
) -> tuple[Path, float | None]:
    """The path for `duration_s`, and the time at which a node first passes `limit_c`, where it then ends."""
    times, states, passed = [0.0], [state], None
    for time, reached in _steps(network, state, heating, conductances, refine):
        if passed is None and max(states[-1][: -len(ACCOUNTS)].tolist()) > limit_c:
            passed = len(times) - 1
        times.append(time)
        states.append(reached)
        if len(times) >= 4 and (passed is not None or times[-2] > duration_s):
            break
    path = Path(np.array(times), np.array(states))
    if passed is None:
        return path, None
    within = np.linspace(times[max(passed - 1, 0)], times[passed], 33)
    hottest = np.maximum.accumulate(path.at(within)[:, : -len(ACCOUNTS)].max(axis=1))
    return path, float(np.interp(limit_c, hottest, within))
