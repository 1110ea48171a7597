"""The laminar boundary layer on a vertical cylinder, with its curvature and any wall temperature.

With s = (x/L)^¼, η = (r² − R²)/(2·R·x)·(Gr_x/4)^¼ and ξ = (2x/R)·(Gr_x/4)^(−¼), which is proportional to s:

    [(1 + ξη)·f″]′ + 3·f·f″ − 2·f′² + θ = s·(f′·∂f′/∂s − f″·∂f/∂s)
    [(1 + ξη)·θ′]′/Pr + 3·f·θ′ = s·(f′·∂θ/∂s − θ′·∂f/∂s)

At the foot this is Ostrach's flat plate, and the solution is marched up from there.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from app.errors import InputError
from app.physics.base import Array, Caution, Input, Output
from app.physics.flow.grids import chebyshev, derivatives
from app.physics.flow.plate import PlateCase, solve_plate
from app.physics.notation import plain

MOST_CURVATURE = 16.0  # ξ at the top: a layer many times thicker than the cylinder
_INTERVALS, _STEPS = 28, 24


class CylinderCase(Input):
    grashof: float = Field(ge=1, le=1e14, description="On the height, and on the wall's mean rise.")
    prandtl: float = Field(ge=0.1, le=10)
    slenderness: float = Field(gt=0, le=1e4, description="Height over diameter.")
    wall: list[Annotated[float, Field(ge=0.2, le=5)]] = Field(
        [1.0],
        min_length=1,
        max_length=64,
        description="The wall's rise at the middles of equal lengths, from the foot, in any unit. Default: isothermal.",
    )


class CylinderFlow(Output):
    """The fields have a row for each height and a column for each distance."""

    nusselt: float = Field(description="The mean, on the height.")
    curvature: float = Field(description="ξ = √32·(L/D)/Gr^¼.")
    heights: list[float] = Field(description="x/L.")
    local_nusselt: list[float] = Field(description="h(x)·L/k, with h on the wall's rise at that height.")
    distances: list[float] = Field(description="From the wall, as (y/L)·(Gr/4)^¼.")
    temperature: list[list[float]] = Field(description="The rise, over the wall's mean.")
    up: list[list[float]] = Field(description="In 2ν·√Gr/L.")
    out: list[list[float]] = Field(description="In the same unit, times (Gr/4)^¼.")
    warnings: list[Caution] = []


class March(NamedTuple):
    """Each row is one station."""

    s: Array
    eta: Array
    stream: Array
    velocity: Array
    temperature: Array
    gradient: Array  # −θ′(0)

    def heat_below(self, shares: Array) -> Array:
        """Up to each x/L, in k·ΔT·(Gr/4)^¼ for each metre of the perimeter."""
        fine = np.linspace(0, 1, 401)
        rate = 4 * fine**2 * np.interp(fine, self.s, self.gradient)
        return np.asarray(np.interp(shares**0.25, fine, np.append(0, np.cumsum(rate[1:] + rate[:-1])) * fine[1] / 2))


@lru_cache(maxsize=32)
def _foot(prandtl: float, intervals: int, reach: int) -> tuple[Array, ...]:
    """The grid, its operators, and Ostrach's solution on it."""
    thermal = (1 + prandtl) ** 0.25 / prandtl**0.5
    inner, outer, unit = 1.6 * min(thermal, 1.6), 14 * reach * max(thermal, prandtl**0.25), chebyshev(intervals)
    eta = inner * unit / (1 + inner / outer - unit)
    first = derivatives(unit, 1)[1] * ((1 + inner / outer - unit) ** 2 / (inner * (1 + inner / outer)))[:, None]
    integral = np.linalg.inv(np.vstack([np.eye(len(eta))[0], first[1:]]))
    integral[:, 0] = 0
    plate = solve_plate(PlateCase(prandtl=prandtl))
    return (
        eta,
        first,
        integral,
        *(np.interp(eta, plate.eta, values, right=0) for values in (plate.velocity, plate.temperature)),
    )


def march(prandtl: float, curvature: float, wall: Callable[[Array], Array], refine: int = 1) -> March:
    """`wall` gives θ at the wall from x/L. Second-order backward steps, each closed by Newton's method."""
    reach = 1 + round(curvature)  # η goes as r², so round a thin cylinder the layer reaches far in it
    intervals = round(_INTERVALS * refine**0.5 * (1 + (reach > 4) / 2) * (1 + (prandtl > 2) / 2))
    eta, first, integral, u, theta = _foot(prandtl, intervals, reach)
    stations = np.linspace(0, 1, _STEPS * refine + 1)
    size, identity = len(eta), np.eye(len(eta))
    ends, jacobian = [0, size - 1, size, 2 * size - 1], np.zeros((2 * size, 2 * size))
    jacobian[:size, size:] = identity
    done: list[Array] = []
    for place, (s, at_wall) in enumerate(zip(stations, wall(stations**4), strict=True)):
        diffusion = first @ ((1 + curvature * s * eta)[:, None] * first)
        # s·∂/∂s is `own` times the value here, plus what the earlier stations give.
        weights = place * np.array([1.0, -1.0] if place < 2 else [1.5, -2.0, 0.5])
        own, (u_before, theta_before) = (
            weights[0],
            sum((weight * one for weight, one in zip(weights[1:], done[::-1], strict=False)), np.zeros((2, size))),
        )
        for _ in range(30):
            shear, slope = first @ u, first @ theta
            carried, du, dtheta = integral @ ((3 + own) * u + u_before), own * u + u_before, own * theta + theta_before
            residual = np.concatenate(
                [
                    diffusion @ u + carried * shear - u * (2 * u + du) + theta,
                    diffusion @ theta / prandtl + carried * slope - u * dtheta,
                ]
            )
            advection = carried[:, None] * first
            jacobian[:size, :size] = (
                diffusion + advection + (3 + own) * shear[:, None] * integral - identity * ((4 + own) * u + du)
            )
            jacobian[size:, :size] = (3 + own) * slope[:, None] * integral - identity * dtheta
            jacobian[size:, size:] = diffusion / prandtl + advection - identity * (own * u)
            residual[ends], jacobian[ends] = [u[0], u[-1], theta[0] - at_wall, theta[-1]], 0
            jacobian[ends, ends] = 1
            change = np.linalg.solve(jacobian, -residual)
            largest = np.abs(change).max()
            u, theta = np.array([u, theta]) + change.reshape(2, size) * min(1, 0.3 / max(largest, 1e-12))
            if largest < 1e-4:
                break
        else:
            raise InputError("wall", "The boundary layer did not converge. The wall's temperature may fall too fast.")
        done.append(np.array([u, theta]))
    velocity, temperature = np.array(done).transpose(1, 0, 2)
    return March(stations, eta, velocity @ integral.T, velocity, temperature, -temperature @ first[0])


def solve_cylinder(case: CylinderCase, refine: int = 1) -> CylinderFlow:
    curvature, scale = 32**0.5 * case.slenderness / case.grashof**0.25, (case.grashof / 4) ** 0.25
    if curvature > MOST_CURVATURE:
        reason = (
            f"At ξ = {plain(curvature)} the warm air is far thicker than the cylinder. The limit is {MOST_CURVATURE:g}."
        )
        raise InputError("slenderness", reason)
    rises = np.array(case.wall) / np.mean(case.wall)
    smooth = np.polynomial.Polynomial.fit(
        np.sqrt((np.arange(len(rises)) + 0.5) / len(rises)), np.log(rises), min(len(rises) - 1, 3), domain=[0, 1]
    )
    layer = march(case.prandtl, curvature, lambda shares: np.exp(smooth(np.sqrt(shares))), refine)

    s, distances = layer.s[1:, None], 14 * np.linspace(0, 1, 49) ** 2
    etas = (distances + curvature * distances**2 / 4) / s
    stream, velocity, temperature = (
        np.array([np.interp(at, layer.eta, row) for at, row in zip(etas, rows[1:], strict=True)])
        for rows in (layer.stream, layer.velocity, layer.temperature)
    )
    inflow = np.gradient(stream * s**3, s[:, 0], axis=0) / (4 * s**3) / (1 + curvature * distances / 2)
    warnings = []
    if case.grashof * case.prandtl > 1e9:
        message = "Past Ra = 10⁹ the upper part of the layer is turbulent, so this laminar Nu is too low."
        warnings.append(Caution(code="outside_correlation_range", message=message))
    return CylinderFlow(
        nusselt=scale * layer.heat_below(np.ones(1))[0],
        curvature=curvature,
        heights=np.round(s[:, 0] ** 4, 7).tolist(),
        local_nusselt=np.round(scale * layer.gradient[1:] / layer.temperature[1:, 0] / s[:, 0], 3).tolist(),
        distances=np.round(distances, 4).tolist(),
        temperature=(np.round(temperature, 3) + 0.0).tolist(),
        up=(np.round(velocity * s**2, 4) + 0.0).tolist(),
        out=(np.round(-inflow, 3) + 0.0).tolist(),
        warnings=warnings,
    )
