"""A pipe's h from its readings, by the heat that the stream took."""

import math

from pydantic import Field

from app.errors import InputError
from app.physics.base import GRAVITY_M_S2, Output
from app.physics.fluids import require_phase
from app.physics.pipe import Pipe, PipeCase, PipeStream, solve_pipe

_WATER_KG_M3 = 998.0  # in a manometer


def _orifice_flow_kg_s(diameter_m: float, discharge: float, head_m: float, density_kg_m3: float) -> float:
    """For an orifice that draws from the room, so that there is no speed of approach."""
    return discharge * math.pi * diameter_m**2 / 4 * math.sqrt(2 * density_kg_m3 * _WATER_KG_M3 * GRAVITY_M_S2 * head_m)


class PipeMeasured(Output):
    heat_w: float = Field(description="That the stream took.")
    share_of_power: float | None
    h_w_m2k: float = Field(description="On the difference between the mean wall and the mean of inlet and outlet.")
    h_from_power_w_m2k: float | None = Field(description="As it would seem if all the power reached the stream.")
    nusselt: float


def measure_pipe(
    stream: PipeStream, flow_kg_s: float, inlet_c: float, outlet_c: float, wall_c: float, power_w: float | None
) -> tuple[Pipe, PipeMeasured]:
    """Theory, for the same heat spread evenly; and what was measured."""
    for field, celsius in (("inlet_c", inlet_c), ("outlet_c", outlet_c)):
        require_phase(stream.fluid, celsius, stream.pressure_pa, field)
    fluid, difference = stream.properties_at((inlet_c + outlet_c) / 2), wall_c - (inlet_c + outlet_c) / 2
    heat_w, area = (
        flow_kg_s * fluid.specific_heat_j_kgk * (outlet_c - inlet_c),
        math.pi * stream.diameter_m * stream.length_m,
    )
    if heat_w * difference <= 1e-9:
        raise InputError(
            "outlet_c",
            "The stream does not move towards the wall’s temperature, so these readings give no h. Check which "
            "is the inlet.",
        )
    own = {name: getattr(stream, name) for name in PipeStream.model_fields}
    theory = solve_pipe(
        PipeCase.model_construct(**own, mass_flow_kg_s=flow_kg_s, inlet_c=inlet_c, heat_flux_w_m2=heat_w / area)
    )
    h, has_power = heat_w / (area * difference), power_w is not None and power_w * heat_w > 1e-9
    return theory, PipeMeasured(
        heat_w=heat_w,
        share_of_power=heat_w / power_w if power_w and has_power else None,
        h_w_m2k=h,
        h_from_power_w_m2k=power_w / (area * difference) if power_w and has_power else None,
        nusselt=h * stream.diameter_m / fluid.conductivity_w_mk,
    )
