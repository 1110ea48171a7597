"""Readings from a real rig. Nothing is stored: the browser sends the file again with each change."""

import hashlib

from fastapi import APIRouter, Depends, Request, Response
from fastapi.concurrency import run_in_threadpool

from app.analysis.roles import SURE_ENOUGH
from app.analysis.summary import summary_rows
from app.course.spreadsheets import MEDIA_TYPES, spreadsheet
from app.pages.analysis_form import BULB, Examined, blank_form, examine
from app.web.render import page
from app.web.sessions import require_open_calculators
from app.web.throttle import throttle
from app.web.uploads import allow_upload, form_with_file

router = APIRouter(dependencies=[Depends(require_open_calculators), Depends(throttle)])

_OF_ONE_TABLE = ("columns.", "skip_rows", "decimal_mark", "keep.", "leave_out.", "interval_s", "pool")


@router.api_route("/analyse", methods=["GET", "POST"])
async def analyse(request: Request) -> Response:
    room = allow_upload(request)
    typed, file = (
        await form_with_file(request)
        if request.method == "POST"
        else (BULB if "example" in request.query_params else {}, None)
    )
    data = file or typed.get("text", "").encode(errors="replace")
    digest = hashlib.sha256(data).hexdigest()[:16]
    was_digest, _, was_sheet = typed.get("fingerprint", digest).partition(":")
    if was_digest != digest or typed.get("sheet", was_sheet) != was_sheet:  # the choices for the old table go
        gone = (*_OF_ONE_TABLE, *["sheet"] * (was_digest != digest))
        typed = {name: text for name, text in typed.items() if not name.startswith(gone) or "fingerprint" not in typed}
    if data:
        found = await room.run(examine, typed, data)
    else:
        found = Examined(blank_form(typed), "Choose a file, or paste the cells." if typed else "")
    if found.analysis and (kind := typed.get("download")) in ("csv", "xlsx"):
        packed = await run_in_threadpool(spreadsheet, summary_rows(found.analysis), "csv" if kind == "csv" else "xlsx")
        return Response(
            packed,
            media_type=MEDIA_TYPES[kind],
            headers={"Content-Disposition": f'attachment; filename="analysis.{kind}"'},
        )
    fingerprint = f"{digest}:{(found.readings and found.readings.sheet) or ''}"
    shown = {"text": typed.get("text", ""), "fingerprint": fingerprint, "sure_enough": SURE_ENOUGH, **found._asdict()}
    return await run_in_threadpool(lambda: page(request, "analyse.html", **shown))
