"""Where a log has a cooling or a warming curve."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from app.analysis._series import rolling_median
from app.analysis.roles import LEAST_LOGGED_ROWS
from app.physics.base import Array

LEAST_RISE_K = 3.0

Phase = Literal["heated", "free"]


def stretches_of(
    times: Array, rises: Array, powers: Array, *, step_k: float, is_power_logged: bool
) -> dict[Phase, tuple[float, float]]:
    """Of binned readings: the times of the longest way back to the ambient, and of the longest way out from it."""
    size = np.abs(rolling_median(rises, 1 if len(times) < 10 else max(5, len(times) // 12)))
    is_on = np.abs(powers) > 0.02 * np.abs(powers).max()
    changes = np.flatnonzero(np.diff(is_on) & is_power_logged) + 1
    found: dict[Phase, tuple[float, float, float]] = {}

    def offer(phase: Phase, rows: NDArray[np.intp], least_k: float) -> None:
        change = float(np.ptp(size[rows])) if len(rows) >= LEAST_LOGGED_ROWS - 1 else 0.0
        if change >= max(least_k, 3 * step_k, found.get(phase, (0,))[0]):
            found[phase] = change, times[rows[0]], times[rows[-1]]

    for rows in np.split(np.arange(len(times)), changes):
        own, has_power = size[rows], is_on[rows].any()
        if not (is_power_logged and has_power):
            start, end = _fall(own)
            start = _lead_in(times[rows], np.abs(rises[rows]), start, end, step_k) if not is_power_logged else start
            offer("free", rows[start : end + 1], max(LEAST_RISE_K, 0.1 * own.max()) if has_power else 1.0)
        if has_power and (is_power_logged or own[0] < 0.6 * own.max()):
            end = len(own) if is_power_logged else int(np.argmax(own >= 0.97 * own.max()))
            offer(
                "heated",
                rows[int(np.argmax(np.minimum(own, np.abs(rises[rows])) >= 0.15 * own.max())) : end],
                max(LEAST_RISE_K, 0.25 * own.max()),
            )
    return {phase: found[phase][1:] for phase in sorted(found)}


def _fall(sizes: Array) -> tuple[int, int]:
    """From just past the peak, until the difference is nearly gone or starts to grow again."""
    peak = int(np.argmax(sizes))
    lowest = np.minimum.accumulate(sizes[peak:])
    is_over = (lowest < 0.04 * sizes[peak]) | (sizes[peak:] > lowest + max(0.15 * sizes[peak], 2))
    length = int(np.argmax(is_over)) if is_over.any() else len(lowest)
    end = peak + (
        length - 1
        if not is_over.any() or lowest[length] < 0.04 * sizes[peak]
        else int(np.argmin(sizes[peak : peak + length]))
    )
    shoulder = sizes[peak] - min(0.05 * sizes[peak], 0.25 * (sizes[peak] - sizes[end]))
    return peak + int(np.flatnonzero(sizes[peak : end + 1] >= shoulder)[-1]), end


def _lead_in(times_s: Array, sizes: Array, start: int, end: int, step_k: float) -> int:
    """Where the fall really starts: the earliest reading that lies on it, continued backward."""
    near = slice(start, start + max((end - start) // 4, 4))
    if end - start < 2 or sizes[near].min() <= 0:
        return start
    from scipy.stats import siegelslopes

    line = siegelslopes(np.log(sizes[near]), times_s[near] - times_s[start])
    misses = np.abs(np.exp(np.minimum(line.intercept + line.slope * (times_s - times_s[start]), 20)) - sizes)
    agrees = misses[:start] <= max(step_k, 5 * float(np.median(misses[near])), 0.004 * sizes[start])
    return next((row for row in range(start) if agrees[row] and agrees[row:].mean() >= 0.6), start)
