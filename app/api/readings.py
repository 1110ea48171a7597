"""Files of readings, and their analysis. The work is done in another process, which hands back finished JSON."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response

from app.analysis.analyse import Analysis
from app.api import reading_jobs
from app.api.replies import with_figures
from app.errors import InputError
from app.readings.tables import MOST_FILE_BYTES, DecimalMark, Readings
from app.web.sessions import require_open_calculators
from app.web.throttle import throttle
from app.web.uploads import allow_upload, form_with_file

router = APIRouter(tags=["Real readings"], dependencies=[Depends(throttle)])

_FILE: dict[str, Any] = {
    "text/plain": {"schema": {"type": "string"}, "example": "Position (cm);Surface (°F)\n0;123,3\n1;119,9\n2;116,8\n"},
    "application/octet-stream": {"schema": {"type": "string", "format": "binary"}},
    "multipart/form-data": {
        "schema": {"type": "object", "properties": {"file": {"type": "string", "format": "binary"}}}
    },
}
_ROD = {
    "text": "V (V),I (A),Surface (°C),Air (°C)\n32.00,0.394,86.7,24.0\n",
    "body": {"shape": "horizontal_cylinder", "diameter_m": 0.0254, "length_m": 0.195},
    "uncertainties": {"temperature_k": 1, "voltage": 0.03, "current": 0.03, "length_m": 0.0005},
}
_ANALYSIS = {"application/json": {"schema": {"$ref": "#/components/schemas/AnalysisRequest"}, "example": _ROD}}


@router.post("/readings", response_model=Readings, openapi_extra={"requestBody": {"required": True, "content": _FILE}})
async def read_file(
    request: Request,
    decimal_mark: DecimalMark | None = None,
    units: Annotated[
        str, Query(max_length=2000, description="For each column, parted by commas. An empty one is left as found.")
    ] = "",
    sheet: Annotated[str | None, Query(max_length=200, description="Default: the one with the most numbers.")] = None,
) -> Response:
    """Read CSV, TSV, aligned text, xlsx, xls, ods or LabVIEW: the raw body, or the multipart field `file`."""
    room = allow_upload(request, MOST_FILE_BYTES + 4096)
    is_form = request.headers.get("content-type", "").startswith("multipart/form-data")
    data = (await form_with_file(request))[1] if is_form else await request.body()
    if not data:
        raise InputError("file", "The file is empty or missing.")
    return Response(
        await room.run(reading_jobs.read, data, decimal_mark, units.split(","), sheet), media_type="application/json"
    )


@router.post(
    "/analyse",
    response_model=with_figures(Analysis),
    dependencies=[Depends(require_open_calculators)],
    openapi_extra={"requestBody": {"required": True, "content": _ANALYSIS}},
)
async def analyse_readings(request: Request, figures: bool = False) -> Response:
    """Steady runs or a log, of a body, a slab, a fin or a pipe: results with uncertainties, set against theory."""
    room = allow_upload(request)
    return Response(
        await room.run(reading_jobs.analyse_request, await request.body(), figures), media_type="application/json"
    )
