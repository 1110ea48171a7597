"""The tube whose air is solved, and not looked up.

Marching the boundary layer at every time step would be far too slow. So it is marched once for each of a few
curvatures, on an even wall and on one that is tilted or bent in each of three ways. The wall's own profile is then
resolved into those three at every step, and moves the local h as they do.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from app.experiments.rig import HeaterControls, _tabulated
from app.experiments.vertical_cylinder.rig import CELLS, TubeRig
from app.physics.base import GRAVITY_M_S2, ZERO_C_K, Array
from app.physics.flow.cylinder import march
from app.physics.fluids import properties_at

TRANSITION = (1e9, 5e9)  # the local Ra over which the layer becomes turbulent
CURVATURES = np.array([0.0, 0.3, 0.7, 1.3, 2.2, 4.0, 8.0, 16.0])
_PRANDTL, _SHAPES, _NUDGE = 0.705, 3, 0.1


def _edges(cells: int) -> Array:
    return np.sin(np.linspace(0, np.pi / 2, cells + 1)) ** 2


@cache
def _shapes(cells: int) -> tuple[Callable[[Array], Array], Array]:
    """Polynomials in √(x/L) with a mean of zero; and the matrix that finds them in the cells' values."""
    edges = _edges(cells)
    lengths, centres = np.diff(edges), (edges[1:] + edges[:-1]) / 2

    def raw(shares: Array) -> Array:
        return np.polynomial.legendre.legvander(2 * np.sqrt(shares) - 1, _SHAPES)[:, 1:]

    means = lengths @ raw(centres)
    weighted = (raw(centres) - means) * np.sqrt(lengths)[:, None]
    return lambda shares: raw(shares) - means, np.asarray(np.linalg.pinv(weighted) * np.sqrt(lengths), float)


@cache
def response(knot: int, cells: int = CELLS) -> Array:
    """Each cell's h·L/(k·(Gr/4)^¼) on an even wall; then how its logarithm moves with each shape."""
    edges, shapes = _edges(cells), _shapes(cells)[0]
    centres = (edges[1:] + edges[:-1]) / 2

    def local(amounts: Array) -> Array:
        def wall(shares: Array) -> Array:
            return np.asarray(np.exp(shapes(shares) @ amounts) / (np.diff(edges) @ np.exp(shapes(centres) @ amounts)))

        return np.diff(march(_PRANDTL, CURVATURES[knot], wall).heat_below(edges)) / np.diff(edges) / wall(centres)

    even = local(np.zeros(_SHAPES))
    # A wall is warmer above and bulges in the middle, so those are the directions that are tried.
    steps = _NUDGE * np.array([1.0, -0.5, 0.2])
    return np.array(
        [even, *(np.log(local(row) / even) / step for row, step in zip(np.diag(steps), steps, strict=True))]
    )


class ComputedTubeRig(TubeRig):
    cap_w_m2k = 0.7  # 30 mm of microporous board, or a stout tube would lose a fifth of its heat by its ends

    def _solved(self, rise_k: float) -> Array:
        """Each cell's h on an even wall, and the rows that correct its logarithm."""
        film_c, height_m, cells = self.ambient_c + rise_k / 2, self.tube.height_m, len(self.exposed)
        k, nu, prandtl, _, _ = properties_at("air", film_c)
        grashof = max(GRAVITY_M_S2 * rise_k / (film_c + ZERO_C_K) * height_m**3 / nu**2, 1.0)
        curvature = 32**0.5 * height_m / self.tube.diameter_m / grashof**0.25
        if curvature > CURVATURES[-1]:  # so faint a warmth that the air all but conducts it, and h stops falling
            grashof *= (curvature / CURVATURES[-1]) ** 4
        knot, share = divmod(min(np.interp(curvature, CURVATURES, range(len(CURVATURES))), len(CURVATURES) - 1.0001), 1)
        rows = (1 - share) * response(int(knot), cells) + share * response(int(knot) + 1, cells)
        rows[0] *= k / height_m * (grashof / 4) ** 0.25
        if grashof * prandtl > TRANSITION[0]:
            local = grashof * prandtl * (self.edges_m[1:] / height_m) ** 3
            turbulent = np.interp(np.log(local), np.log(TRANSITION), [0, 1])
            rows[0] += turbulent * np.maximum(0.1 * k / height_m * (grashof * prandtl) ** (1 / 3) - rows[0], 0)
            rows[1:] *= 1 - turbulent
        return np.asarray(rows)

    def local_h(self, rise_k: float, controls: HeaterControls) -> Array:
        """On an even wall."""
        return np.asarray(self._solved(rise_k)[0])

    def convection(self, controls: HeaterControls) -> Callable[[float, Array], Array]:
        solved = _tabulated(self._solved, self._table_of_h(controls))
        finder, lab_k = _shapes(len(self.exposed))[1], self.ambient_c + ZERO_C_K

        def at(rise_k: float, kelvin: Array) -> Array:
            rows = solved(rise_k)
            if rise_k < 0.01:
                return np.asarray(rows[0] * self.areas_m2)
            amounts = finder @ np.log(np.maximum((kelvin - lab_k) / rise_k, 0.2))
            return np.asarray(rows[0] * self.areas_m2 * np.exp(amounts @ rows[1:]))

        return at
