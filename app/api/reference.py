"""Built-in data, and the number parser that the pages use."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import Field

from app.api.replies import example
from app.physics import catalogue
from app.physics.base import ATMOSPHERE_PA, Caution, Input, Output
from app.readings.arithmetic import read_typed
from app.readings.forms import LONGEST_FIELD
from app.readings.numbers import UnreadableError, read_list

router = APIRouter(tags=["Reference data"])


class TypedNumber(Input):
    text: str = Field(max_length=LONGEST_FIELD)
    unit: str = Field("", max_length=20, description="Assumed if none is typed, and used for the result.")
    difference: bool = Field(False, description="Whether a temperature is an interval.")
    several: bool = Field(False, description="Whether the text is a list.")


class ReadNumber(Output):
    values: list[float] = Field([], description="Empty if the text could not be read.")
    message: str = Field(description="How it was read, or why it could not be.")
    choices: list[str] = Field([], description="Unambiguous ways to write an ambiguous number.")
    warnings: list[Caution] = []


@router.get("/fluids")
def fluids(
    temperature_c: Annotated[float, Query(ge=-200, le=1500)] = 20.0,
    pressure_pa: Annotated[float, Query(ge=1e3, le=1e7)] = ATMOSPHERE_PA,
) -> catalogue.Fluids:
    """The fluids, with their properties at one temperature and pressure."""
    return catalogue.list_fluids(temperature_c, pressure_pa)


@router.get("/materials")
def materials() -> catalogue.Materials:
    """The solids that a layer can name."""
    return catalogue.list_materials()


@router.get("/correlations")
def correlations() -> catalogue.Correlations:
    """Each shape's correlations, with their formulas, ranges and sources."""
    return catalogue.list_correlations()


@router.post("/numbers", openapi_extra=example({"text": "122 °F", "unit": "°C"}))
async def numbers(typed: TypedNumber) -> ReadNumber:
    """Read a number, or a short sum, as a person types it."""
    try:
        if typed.several:
            found = read_list(typed.text, typed.unit)
        else:
            found = [read_typed(typed.text, typed.unit, difference=typed.difference)]
    except UnreadableError as error:
        return ReadNumber(message=str(error), choices=[] if typed.several else list(error.choices))
    return ReadNumber(values=[one.value for one in found], message=f"Read as {'; '.join(one.read_as for one in found)}")
