"""The calculators. They need no key and store nothing."""

from fastapi import APIRouter, Depends, Response

from app.api import examples
from app.api.replies import example, reply, with_figures
from app.figures.convection import convection_figures
from app.figures.forced import fin_figures, lagged_pipe_figures, pipe_figures
from app.figures.wall import slab_figures, sweep_figures, wall_figures
from app.physics.convection import Convection, ConvectionCase, solve_convection
from app.physics.fin import Fin, FinCase, solve_fin
from app.physics.gap_sweep import Sweep, SweepCase, sweep_gap
from app.physics.lagged_pipe import LaggedPipe, LaggedPipeCase, solve_lagged_pipe
from app.physics.pipe import Pipe, PipeCase, solve_pipe
from app.physics.slab import Slab, SlabCase, solve_slab
from app.physics.wall import Wall, WallCase, solve_wall
from app.web.sessions import require_open_calculators
from app.web.throttle import throttle

router = APIRouter(tags=["Calculations"])
_IF_OPEN = [Depends(require_open_calculators)]


# The work is so short that a trip to the thread pool would be a large part of it.
@router.post(
    "/convection", response_model=with_figures(Convection), openapi_extra=example(examples.BULB), dependencies=_IF_OPEN
)
async def convection(case: ConvectionCase, figures: bool = False) -> Response:
    """Heat from a sphere, cylinder or plate to the fluid around it, or its temperature for a given power."""
    return reply(solve_convection(case), convection_figures if figures else None)


@router.post("/wall", response_model=with_figures(Wall), openapi_extra=example(examples.WINDOW), dependencies=_IF_OPEN)
def wall(case: WallCase, figures: bool = False) -> Response:
    """Heat through a wall of solid, contact, parallel and gas-gap layers, and the temperature of each face."""
    return reply(solve_wall(case), wall_figures if figures else None)


@router.post(
    "/wall/gap-sweep",
    response_model=with_figures(Sweep),
    openapi_extra=example(examples.SWEEP),
    dependencies=[*_IF_OPEN, Depends(throttle)],
)
def gap_sweep(case: SweepCase, figures: bool = False) -> Response:
    """U against the width of the gas gaps, and the best range. The steps are those of the best gap."""
    return reply(sweep_gap(case), sweep_figures if figures else None)


@router.post("/slab", response_model=with_figures(Slab), openapi_extra=example(examples.SLAB), dependencies=_IF_OPEN)
def slab(case: SlabCase, figures: bool = False) -> Response:
    """The resistance and conductivity of each layer of a slab, from measured temperatures."""
    return reply(solve_slab(case), slab_figures if figures else None)


@router.post("/pipe", response_model=with_figures(Pipe), openapi_extra=example(examples.PIPE), dependencies=_IF_OPEN)
def pipe(case: PipeCase, figures: bool = False) -> Response:
    """A stream in a round pipe with an even wall temperature or an even flux. A liquid that would boil is refused."""
    return reply(solve_pipe(case), pipe_figures if figures else None)


@router.post("/fin", response_model=with_figures(Fin), openapi_extra=example(examples.FIN), dependencies=_IF_OPEN)
def fin(case: FinCase, figures: bool = False) -> Response:
    """The heat, efficiency and temperatures of a pin or a straight fin."""
    return reply(solve_fin(case), fin_figures if figures else None)


@router.post(
    "/lagged-pipe",
    response_model=with_figures(LaggedPipe),
    openapi_extra=example(examples.LAGGED_PIPE),
    dependencies=[*_IF_OPEN, Depends(throttle)],
)
def lagged_pipe(case: LaggedPipeCase, figures: bool = False) -> Response:
    """Heat through cylindrical layers, the temperature against radius, and the critical radius."""
    return reply(solve_lagged_pipe(case), lagged_pipe_figures if figures else None)
