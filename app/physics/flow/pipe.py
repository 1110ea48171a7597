"""The energy equation in a round pipe whose velocity is developed and whose heating starts abruptly.

    u·∂T/∂x = (1/r)·∂/∂r[r·(α + α_t)·∂T/∂r]

Turbulence is Cess's eddy viscosity (1958), with Kays and Crawford's turbulent Prandtl number. Across the pipe the
equation is in finite volumes; along it, it is solved exactly as a sum of decaying modes.
"""

from typing import NamedTuple

import numpy as np
from pydantic import Field

from app.physics.base import Array, Caution, Input, Output

TRANSITION = (2300.0, 4000.0)  # between these Re the eddy viscosity is faded in, in proportion
_CELLS = 60


class PipeFlowCase(Input):
    reynolds: float = Field(ge=1, le=1e6)
    prandtl: float = Field(ge=0.1, le=1000)
    slenderness: float = Field(ge=1, le=1e4, description="Length over bore.")


class PipeFlow(Output):
    """For an even heat flux q. The temperature has a row for each position and a column for each radius."""

    outlet_nusselt: float
    mean_nusselt: float = Field(description="On the mean difference between the wall and the fluid.")
    friction_factor: float = Field(description="Darcy's.")
    positions: list[float] = Field(description="x/D.")
    local_nusselt: list[float]
    radii: list[float] = Field(description="r/R, from the axis to the wall.")
    velocity: list[float] = Field(description="Over the mean.")
    temperature: list[list[float]] = Field(description="The rise over the inlet, in q·D/k.")
    warnings: list[Caution] = []


class Modes(NamedTuple):
    """Temperatures are in q·D/k, and distances in bores."""

    radii: Array
    velocity: Array
    friction: float
    bulk_slope: float
    rates: Array
    shapes: Array  # what each mode adds to each cell, once it has grown in
    skin: float  # from the last cell to the wall

    def above_bulk(self, positions: Array) -> Array:
        """Each cell, and then the wall."""
        cells = -np.expm1(-np.outer(positions, self.rates)) @ self.shapes.T
        return np.column_stack([cells, cells[:, -1] + self.skin * (positions > 0)])


def modes_of(reynolds: float, prandtl: float, refine: int = 1) -> Modes:
    from scipy.linalg import eigh_tridiagonal

    share = float(np.interp(reynolds, TRANSITION, [0, 1]))
    stretch = 2.2 + 0.5 * np.log(max(reynolds * max(prandtl, 1) ** 0.4 / 2000, 1))
    faces = np.tanh(stretch * np.linspace(0, 1, _CELLS * refine + 1)) / np.tanh(stretch)
    radii, areas = (faces[1:] + faces[:-1]) / 2, np.diff(faces**2)
    steps, friction = np.diff(np.append(radii, 1.0)), 0.03
    for _ in range(25):
        wall_units, r = reynolds / 2 * (friction / 8) ** 0.5, faces[1:]
        mixing = 0.4 * wall_units / 3 * (1 - r**2) * (1 + 2 * r**2) * -np.expm1((r - 1) * wall_units / 26)
        eddy = share * (np.sqrt(1 + mixing**2) - 1) / 2
        velocity = np.cumsum((r / (1 + eddy) * steps)[::-1])[::-1]
        friction, before = 16 / (reynolds * float(velocity @ areas)), friction
        if abs(friction / before - 1) < 1e-5:
            break
    velocity /= velocity @ areas
    peclet = 0.3 * np.maximum(eddy * prandtl, 1e-9)
    per_prandtl = 1 / 1.7 + peclet / 0.85**0.5 + peclet**2 * np.expm1(-1 / (peclet * 0.85**0.5))
    links = (faces[1:] * (1 + eddy * prandtl * per_prandtl) / steps)[:-1]
    root = np.sqrt(reynolds * prandtl / 8 * velocity * areas)
    diagonal = (np.append(links, 0) + np.append(0, links)) / root**2
    rates, vectors = eigh_tridiagonal(diagonal, -links / (root[1:] * root[:-1]))
    vectors = vectors[:, 1:] / root[:, None]  # the first mode is the bulk's own rise
    return Modes(
        radii,
        velocity,
        friction,
        4 / (reynolds * prandtl),
        rates[1:],
        vectors * vectors[-1] / 2 / rates[1:],
        steps[-1] / 2,
    )


def solve_pipe_flow(case: PipeFlowCase, refine: int = 1) -> PipeFlow:
    modes, shares = modes_of(case.reynolds, case.prandtl, refine), np.linspace(0, 1, 41) ** 2
    positions = case.slenderness * shares
    above = modes.above_bulk(positions)
    warnings = []
    if TRANSITION[0] < case.reynolds < TRANSITION[1]:
        message = (
            "In transition a real flow comes and goes. Here the turbulence is faded in evenly from Re 2300 to 4000."
        )
        warnings.append(Caution(code="transitional_flow", message=message))
    if case.reynolds * case.prandtl < 100:
        message = "Below Re·Pr = 100 conduction along the pipe counts, and it is left out here."
        warnings.append(Caution(code="outside_correlation_range", message=message))
    rises = np.maximum(above + modes.bulk_slope * positions[:, None], 0)[1:]
    return PipeFlow(
        outlet_nusselt=1 / above[-1, -1],
        mean_nusselt=2 / float((above[1:, -1] + above[:-1, -1]) @ np.diff(shares)),
        friction_factor=modes.friction,
        positions=positions[1:].tolist(),
        local_nusselt=np.round(1 / above[1:, -1], 4).tolist(),
        radii=np.round(np.append(modes.radii, 1), 7).tolist(),
        velocity=np.round(np.append(modes.velocity, 0), 4).tolist(),
        temperature=np.round(rises, 4 - int(np.log10(rises.max()) // 1)).tolist(),
        warnings=warnings,
    )
