"""Robust tools for one logged series. A gap is NaN."""

from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from app.physics.base import Array

Mask = NDArray[np.bool_]

# What loggers write for a probe that is open.
_CODES = [-127, -196.6, -99, -99.9, 999, 999.9, 1023.75, 1372, 2047.75, 3276.7, 6553.5]
_JUMP_K = 5.0


def is_possible(celsius: Array) -> Mask:
    return (celsius > -210) & (celsius < 9998) & ~np.isin(celsius, _CODES)


def is_wild(celsius: Array) -> Mask:
    """In a log: impossible, or brief or stuck between a jump away from the curve and a jump back to it."""
    wild = ~np.isnan(celsius) & ~(is_possible(celsius) & (celsius < 2000))
    rows = np.flatnonzero(~np.isnan(celsius) & ~wild)
    values = celsius[rows]
    if len(values) < 8:
        return wild
    steps = np.abs(np.diff(values))
    jumps = np.flatnonzero(steps > np.maximum(_JUMP_K, 8 * rolling_median(steps, 11))) + 1
    edges = [0, *jumps.tolist(), len(values)]
    for start, end in pairwise(edges) if jumps.size else ():
        is_stuck = not np.ptp(values[start:end])
        if start and end < len(values):
            comes_back = abs(values[end] - values[start - 1]) < min(steps[start - 1], steps[end - 1])
            wild[rows[start:end]] = comes_back and (is_stuck or end - start <= 3)
        else:
            wild[rows[start:end]] = end - start == 1 or (
                is_stuck and values[start] in (0, 85) and 2 * (end - start) < len(values)
            )
    return wild


def rolling_median(values: Array, width: int) -> Array:
    half = min(width // 2, len(values) - 1)
    return np.asarray(np.median(sliding_window_view(np.pad(values, half, mode="reflect"), 2 * half + 1), axis=1))


def binned(times_s: Array, *columns: Array, count: int = 240) -> list[Array]:
    """The times and each column, as medians over equal lengths of time. A burst of fast readings then counts once."""
    edges = np.unique(np.searchsorted(times_s, np.linspace(times_s[0], times_s[-1], count, endpoint=False)))
    if len(edges) < min(len(times_s), 20):  # one stray time has squeezed the rest together
        edges = np.unique(np.linspace(0, len(times_s), count, endpoint=False).astype(int))
    table = np.array([times_s, *columns])
    return list(np.array([np.median(part, axis=1) for part in np.split(table, edges[1:], axis=1)]).T)


def smoothed(times_s: Array, values: Array) -> Array:
    """Without what lasts under a tenth of the record, such as a hand near the room's thermometer."""
    times, medians = binned(times_s, values)
    return np.asarray(np.interp(times_s, times, rolling_median(medians, len(times) // 5)))


def resolution(values: Array) -> float:
    """The thermometer's last digit, up to one degree."""
    steps = np.diff(np.unique(values[~np.isnan(values)].round(6)))
    return min(float(steps.min()), 1.0) if steps.size else 0.0


def filled_down(values: Array) -> Array:
    return values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))]


def interpolated(times_s: Array, values: Array) -> Array:
    """The gaps between readings, and not those before the first or after the last."""
    known = ~np.isnan(values)
    return np.interp(times_s, times_s[known], values[known], np.nan, np.nan) if known.any() else values
