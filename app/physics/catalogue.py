"""The built-in fluids, materials and correlations, listed."""

from typing import Literal

from pydantic import Field

from app.physics.base import ZERO_C_K, Caution, Output
from app.physics.bodies import SHAPES
from app.physics.convection import FluidProperties
from app.physics.fluids import FLUIDS, phase_range_c, properties_at
from app.physics.materials import MATERIALS
from app.physics.pipe_correlations import GNIELINSKI, PIPE_CORRELATIONS


class FluidEntry(Output):
    key: str
    name: str
    phase: Literal["gas", "liquid"]
    range_c: list[float] = Field(description="Where it keeps that phase at this pressure: low, high.")
    properties: FluidProperties | None = Field(description="Null outside range_c.")


class Fluids(Output):
    temperature_c: float
    pressure_pa: float
    fluids: list[FluidEntry]
    warnings: list[Caution] = []


class MaterialEntry(Output):
    key: str
    name: str
    conductivity_w_mk: float
    density_kg_m3: float
    specific_heat_j_kgk: float


class Materials(Output):
    materials: list[MaterialEntry]
    warnings: list[Caution] = []


class LimitEntry(Output):
    group: str
    low: float | None
    high: float | None


class CorrelationEntry(Output):
    shape: str
    key: str
    name: str
    flow: Literal["natural", "forced"]
    default: bool
    formulas: list[str] = Field(description="TeX.")
    limits: list[LimitEntry]
    needs_plate_criterion: bool
    source: str


class Correlations(Output):
    correlations: list[CorrelationEntry]
    warnings: list[Caution] = []


def list_fluids(temperature_c: float, pressure_pa: float) -> Fluids:
    entries = []
    for key, fluid in FLUIDS.items():
        low, high = phase_range_c(key, pressure_pa)
        properties = None
        if low <= temperature_c <= high:
            k, nu, prandtl, beta, _ = properties_at(key, temperature_c, pressure_pa)
            beta = 1 / (temperature_c + ZERO_C_K) if fluid.is_gas else beta
            properties = FluidProperties(
                conductivity_w_mk=k, kinematic_viscosity_m2_s=nu, prandtl=prandtl, expansion_per_k=beta
            )
        phase: Literal["gas", "liquid"] = "gas" if fluid.is_gas else "liquid"
        entries.append(FluidEntry(key=key, name=fluid.name, phase=phase, range_c=[low, high], properties=properties))
    return Fluids(temperature_c=temperature_c, pressure_pa=pressure_pa, fluids=entries)


def material_entry(key: str) -> MaterialEntry:
    return MaterialEntry(key=key, **MATERIALS[key]._asdict())


def list_materials() -> Materials:
    return Materials(materials=[material_entry(key) for key in MATERIALS])


def list_correlations() -> Correlations:
    listed = [
        (name, one, one is shape.forced, one in (shape.natural[0], shape.forced))
        for name, shape in SHAPES.items()
        for one in (*shape.natural, shape.forced)
    ]
    listed += [("pipe", one, True, one is GNIELINSKI) for one in PIPE_CORRELATIONS.values()]
    return Correlations(
        correlations=[
            CorrelationEntry(
                shape=name,
                key=correlation.key,
                name=correlation.name,
                flow="forced" if is_forced else "natural",
                default=is_default,
                formulas=correlation.formulas(),
                limits=[LimitEntry(**limit._asdict()) for limit in correlation.limits],
                needs_plate_criterion=correlation.is_plate_form and name == "vertical_cylinder",
                source=correlation.source,
            )
            for name, correlation, is_forced, is_default in listed
        ]
    )
