"""The lumped balance, dT/dt = q − k·(T − T∞), fitted to a stretch of a log so that stray readings do not count.

The rate k may follow a power n of the temperature difference, as natural convection's h does. That is kept only if the
curve shows it clearly.
"""

import math
from typing import NamedTuple

import numpy as np

from app.analysis._series import Mask
from app.physics.base import Array

POWERS = (-0.5, 1.0)  # the least and the most that n may be
_STRAY = 4.0  # standard deviations


class Series(NamedTuple):
    times_s: Array
    surface_c: Array
    ambient_c: Array
    heating_k_s: Array  # the power over the heat capacity

    @property
    def rises_k(self) -> Array:
        return self.surface_c - self.ambient_c


class Balance(NamedTuple):
    rate_per_s: float  # at the reference difference
    power: float
    reference_k: float
    fitted_c: Array
    used: Mask
    # How ln k and n (the rows) move with two independent errors of the scatter, with one kelvin more of difference,
    # and with the logarithm of the heating.
    slopes: Array


def _simulated(series: Series, reference_k: float, start_c: float, log_rate: float, power: float = 0.0) -> Array:
    """In exponential steps, each with the rate at its middle."""
    grid = np.union1d(series.times_s, np.linspace(series.times_s[0], series.times_s[-1], 40))
    ambient, heating = (np.interp((grid[1:] + grid[:-1]) / 2, series.times_s, own).tolist() for own in series[2:])
    rate, found = math.exp(log_rate), [start_c]
    for step_s, room_c, heat in zip(np.diff(grid).tolist(), ambient, heating, strict=True):
        rise = middle = found[-1] - room_c
        for share in (0.5, 1):
            k = rate * max(abs(middle) / reference_k, 0.02) ** power
            middle = rise + (rise - heat / k) * math.expm1(-k * share * step_s)
        found.append(room_c + middle)
    return np.asarray(np.interp(series.times_s, grid, found))


def rough_rate(series: Series) -> float:
    """The median of the balances between readings a third of the stretch apart."""
    times, rises, gap = series.times_s, series.rises_k, max(len(series.times_s) // 3, 1)
    spans, means = times[gap:] - times[:-gap], (rises[gap:] + rises[:-gap]) / 2
    fair = (spans > 0) & (means != 0)
    lost = series.heating_k_s[gap:][fair] - (series.surface_c[gap:] - series.surface_c[:-gap])[fair] / spans[fair]
    return float(np.median(lost / means[fair])) if fair.any() else 0.0


def fit_balance(series: Series, step_k: float) -> Balance:
    """`step_k` is the thermometer's resolution. The rough rate must be above zero."""
    from scipy.optimize import least_squares

    reference, measured = max(float(np.median(np.abs(series.rises_k))), 0.1), series.surface_c
    floor = max(0.3 * step_k, 0.001 * float(np.ptp(np.percentile(measured, [10, 90]))), 1e-3)
    guess = np.array([np.median(measured[:3]), math.log(rough_rate(series)), 0.0])
    low, high = [-np.inf, guess[1] - 7, POWERS[0]], [np.inf, guess[1] + 7, POWERS[1]]

    def misses(values: Array, of: Series = series) -> Array:
        return _simulated(of, reference, *values.tolist()) - measured

    def scale(values: Array) -> float:
        return max(1.48 * float(np.median(np.abs(misses(values)))), floor)

    is_short = len(measured) < 8
    guess = guess[: 3 - is_short]
    for _ in range(3):
        bounds = low[: len(guess)], high[: len(guess)]
        guess = least_squares(misses, guess, bounds=bounds, loss="cauchy", f_scale=2 * scale(guess), ftol=1e-4).x
    used = np.abs(misses(guess)) <= _STRAY * scale(guess)
    for size in range(len(guess), 1, -1):
        best = least_squares(lambda values: misses(values)[used], guess[:size], bounds=(low[:size], high[:size]))
        left, inverse = best.fun, np.linalg.pinv(best.jac)
        # Residuals that run together are worth fewer independent readings.
        likeness = min(max(float(left[1:] @ left[:-1]) / max(float(left @ left), 1e-30), 0), 0.95)
        variance = max(float(left @ left) / max(len(left) - size, 1), step_k**2 / 12) * (1 + likeness) / (1 - likeness)
        covariance = variance * (inverse @ inverse.T)[1:, 1:]
        if size == 2 or abs(best.x[2]) > max(3 * math.sqrt(covariance[1, 1]), 0.01):
            break
    sizes, axes = np.linalg.eigh(covariance)
    slopes, base = np.zeros((2, 4)), misses(best.x)
    slopes[: size - 1, : size - 1] = axes * np.sqrt(np.abs(sizes))
    nudged = series._replace(ambient_c=series.ambient_c - 0.01), series._replace(heating_k_s=1.01 * series.heating_k_s)
    for place, other in enumerate(nudged, 2):
        slopes[: size - 1, place] = -(inverse @ (misses(best.x, other) - base)[used])[1:] / 0.01
    return Balance(
        math.exp(best.x[1]), float(best.x[2]) if size == 3 else 0.0, reference, base + measured, used, slopes
    )
