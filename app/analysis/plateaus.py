"""Where a logged series is steady."""

from typing import NamedTuple

import numpy as np

from app.analysis._series import rolling_median
from app.physics.base import Array, Output

_BINS = 160
LEAST_SHARE = 0.05  # of the record, for a plateau's length
FLATNESS = 0.015  # of the temperature difference, for its range
FURTHER_DRIFT = 0.025  # of it, if the slope went on for a quarter of the record
_NOISE_K = 0.25


class Plateau(Output):
    from_s: float
    to_s: float
    drift_k_min: float


class _Binned(NamedTuple):
    first: Array
    last: Array
    times: Array
    rises: Array
    powers: Array | None


def _binned(times_s: Array, rises_k: Array, powers_w: Array | None) -> _Binned:
    """Medians of equal numbers of rows, which neither noise nor a typo moves."""
    parts = np.array_split(np.arange(len(times_s)), min(len(times_s), _BINS))

    def medians(values: Array) -> Array:
        return np.array([np.median(values[part]) for part in parts])

    first, last = (times_s[[part[end] for part in parts]] for end in (0, -1))
    return _Binned(first, last, medians(times_s), medians(rises_k), None if powers_w is None else medians(powers_w))


def find_plateaus(times_s: Array, rises_k: Array, powers_w: Array | None, step_k: float = 0.0) -> list[Plateau]:
    """The later half of each, in order of time. `rises_k` is the temperature difference that drives the heat, and
    `step_k` the thermometer's resolution."""
    first, last, times, rises, powers = _binned(times_s, rises_k, powers_w)
    record_s = last[-1] - first[0]
    noise = max(_NOISE_K, 3 * float(np.median(np.abs(np.diff(rises, 2))))) if len(rises) > 20 else _NOISE_K
    noise = max(noise, 1.01 * step_k)
    if len(rises) > 20:  # a spike, but not the ends of a curve
        rises[2:-2] = rolling_median(rises, 5)[2:-2]
    # The flat tail of a cooling curve is no steady run.
    is_heated = np.abs(rises) > (max(2.0, 0.25 * np.abs(rises).max()) if powers is None else 2.0)
    is_heated &= True if powers is None else np.abs(powers) > 0.01 * np.abs(powers).max()

    def is_flat(start: int, end: int) -> bool:
        level = abs(rises[end])
        is_one_power = powers is None or np.ptp(powers[start : end + 1]) <= 0.05 * abs(powers[end])
        return bool(
            is_heated[start] and is_one_power and np.ptp(rises[start : end + 1]) <= max(FLATNESS * level, noise)
        )

    found: list[Plateau] = []
    end = len(times) - 1
    while end >= 2:
        start = end
        while start and is_heated[end] and is_flat(start - 1, end):
            start -= 1
        if end - start >= 2 and last[end] - first[start] >= LEAST_SHARE * record_s and times[end] > times[start + 1]:
            half = slice(min((start + end) // 2, end - 2), end + 1)
            slopes = [
                float(np.polyfit(times[part] - times[end], rises[part], 1)[0])
                for part in (half, slice(start, end + 1))
                if np.ptp(times[part])
            ]
            slope = min(slopes, key=abs)
            flicker = step_k / (last[end] - first[start]) if 5 * (end - start) > len(times) else 0
            if (abs(slope) - flicker) * record_s / 4 <= FURTHER_DRIFT * abs(rises[end]):
                found.insert(0, Plateau(from_s=first[half.start], to_s=last[end], drift_k_min=60 * slope))
                level = rises[end]
                while end >= 0 and abs(rises[end] - level) <= max(0.05 * abs(level), 2 * noise):
                    end -= 1
                continue
        end -= 1
    return found
