"""What the helper process does for the routes in `readings`."""

import base64
from typing import Annotated

from pydantic import Field
from pydantic_core import from_json

from app.analysis.analyse import analyse
from app.analysis.case import AnalysisCase
from app.errors import InputError
from app.figures.analysis import analysis_figures
from app.figures.style import as_json
from app.readings.faults import validated
from app.readings.tables import MOST_FILE_BYTES, DecimalMark, read_readings


class AnalysisRequest(AnalysisCase):
    """Give the table as text or as a file, and the rig as a body, a slab, a fin or a pipe."""

    text: Annotated[str, Field(max_length=MOST_FILE_BYTES)] | None = None
    file_base64: str | None = None


def read(data: bytes, decimal_mark: DecimalMark | None, units: list[str], sheet: str | None = None) -> bytes:
    return read_readings(data, decimal_mark, units, sheet).model_dump_json().encode()


def analyse_request(body: bytes, with_figures: bool) -> str:
    try:
        given = from_json(body)
    except ValueError as error:
        raise InputError("", f"This is not valid JSON: {error}.") from error
    request = validated(AnalysisRequest, given, "")
    if (request.text is None) == (request.file_base64 is None):
        raise InputError("text", "Give the table as either text or file_base64.")
    try:
        data = base64.b64decode(request.file_base64) if request.file_base64 else (request.text or "").encode()
    except ValueError as error:
        raise InputError("file_base64", "This is not base64.") from error
    analysis = analyse(
        read_readings(data, request.decimal_mark, [column.unit for column in request.columns], request.sheet), request
    )
    return as_json(analysis, analysis_figures(analysis) if with_figures else None)
