"""What the student says about their rig, and about each column of their table."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.physics.base import Area, Celsius, Fraction, Input, Length, Power, Thickness
from app.physics.bodies import Body
from app.physics.film import Conditions
from app.physics.fin import FinShape
from app.physics.materials import MaterialName
from app.physics.wall import MOST_LAYERS
from app.readings.layout import MOST_COLUMNS
from app.readings.tables import DecimalMark

Role = Literal[
    "surface",
    "ambient",
    "warm_room",
    "position",
    "sensor",
    "time",
    "voltage",
    "current",
    "power",
    "heat_flux",
    "velocity",
    "inlet",
    "outlet",
    "flow",
    "manometer",
    "ignore",
]
Share = Annotated[float, Field(ge=0, le=0.5)]


class ColumnChoice(Input):
    """What is left out is taken from the file."""

    role: Role | None = None
    unit: Annotated[str, Field(max_length=20)] | None = None
    position_m: Annotated[float, Field(ge=0, le=1e3)] | None = Field(None, description="Of a surface thermocouple.")


class Uncertainties(Input):
    """Standard uncertainties. Each instrument's error is the same in every run, and independent of the others'."""

    temperature_k: float = Field(0.5, ge=0, le=50, description="Of each thermometer.")
    voltage: Share = 0.01
    current: Share = 0.01
    power: Share = Field(0.02, description="Of a wattmeter or a heat-flux meter.")
    diameter_m: float = Field(1e-4, ge=0, le=1, description="And of a layer's thickness.")
    length_m: float = Field(1e-3, ge=0, le=1)
    area: Share = Field(0.01, description="Of a slab.")
    emissivity: Share = 0.05
    heat_capacity: Share = 0.05
    conductivity: Share = Field(0.05, description="Of a fin's metal.")
    flow: Share = Field(0.03, description="Through a pipe.")


class SlabPart(Input):
    thickness_m: Thickness
    material: MaterialName | None = Field(None, description="For its handbook conductivity.")


class SlabRig(Input):
    area_m2: Area
    sides: int = Field(1, ge=1, le=2, description="2 where the heater feeds two equal stacks.")
    layers: list[SlabPart] = Field(min_length=1, max_length=MOST_LAYERS, description="From the hot face outward.")


class PipeRig(Input):
    diameter_m: Length = Field(description="The bore.")
    length_m: Length = Field(description="That is heated.")
    mass_flow_kg_s: Annotated[float, Field(ge=1e-9, le=1e5)] | None = Field(None, description="If no column gives it.")
    orifice_m: Length | None = Field(None, description="For a column that is its manometer, of water.")
    discharge: float = Field(0.62, ge=0.3, le=1, description="The orifice's coefficient, with any speed of approach.")


class Stretch(Input):
    """Of a log, in the times that /readings gives. An end that is left out is the log's own."""

    from_s: float | None = None
    to_s: float | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.from_s is not None and self.to_s is not None and self.to_s <= self.from_s:
            raise ValueError("A stretch must end after it starts.")
        return self


class AnalysisCase(Conditions):
    """Give a body, a slab, a fin or a pipe. A value given here is used where the table has no column for it."""

    columns: list[ColumnChoice] = Field([], max_length=MOST_COLUMNS, description="In the order that /readings gives.")
    decimal_mark: DecimalMark | None = None
    skip_rows: list[float] = Field([], max_length=200, description="Row numbers in the file, to leave out.")
    body: Body | None = None
    slab: SlabRig | None = None
    fin: FinShape | None = None
    pipe: PipeRig | None = None
    sheet: Annotated[str, Field(max_length=200)] | None = Field(None, description="Default: the one with most numbers.")
    interval_s: Annotated[float, Field(ge=1e-6, le=1e6)] | None = Field(
        None, description="Between the rows of a log with no time column."
    )
    keep: Stretch | None = Field(None, description="The only part of a log to use.")
    leave_out: list[Stretch] = Field([], max_length=20)
    pool: bool | None = Field(
        None, description="Whether a log's curves are of one body. Default: judged from their names and shapes."
    )
    ambient_c: Celsius | None = Field(None, description="Used if no column is the ambient.")
    power_w: Power | None = Field(None, description="Used if no columns give the power.")
    efficiency: Fraction = Field(1.0, description="The share of the power that reaches the surface.")
    emissivity: Fraction | None = Field(
        None, description="If it is not known, radiation is bounded instead of subtracted."
    )
    material: MaterialName | None = Field(None, description="Of the body. A cooling curve needs it.")
    wall_thickness_m: Length | None = Field(None, description="Of a hollow body or a plate. Default: solid.")
    heat_capacity_j_k: Annotated[float, Field(ge=1e-6, le=1e9)] | None = Field(
        None, description="In place of the material's."
    )
    uncertainties: Uncertainties = Uncertainties()

    @model_validator(mode="after")
    def _one_rig(self) -> Self:
        if sum(rig is not None for rig in (self.body, self.slab, self.fin, self.pipe)) != 1:
            raise ValueError("Describe the rig as either a body, a slab, a fin or a pipe.")
        return self

    @property
    def rig(self) -> str:
        return next(name for name in ("body", "slab", "fin", "pipe") if getattr(self, name))
