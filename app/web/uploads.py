"""Files of readings as they arrive, and the process that reads them."""

from fastapi import Request
from starlette.datastructures import UploadFile

from app.errors import InputError
from app.readings.tables import MOST_FILE_BYTES
from app.web.workshop import Workshop

# Room for a file at its limit in base64, or with a form round it.
MOST_UPLOAD_BYTES = 34 * 2**20


def reading_room() -> Workshop:
    message = (
        "This file needs more time or memory than the lab allows: 30 s, and at most 3 GB. Send a shorter table, as CSV."
    )
    return Workshop(most_jobs=8, time_limit_s=30, failure=lambda: InputError("file", message))


def allow_upload(request: Request, most_bytes: int = MOST_UPLOAD_BYTES) -> Workshop:
    """Raise this request's size limit, if there is room to work on it."""
    room: Workshop = request.app.state.reading_room
    room.require_room()
    request.scope["most_body_bytes"] = most_bytes
    return room


async def form_with_file(request: Request) -> tuple[dict[str, str], bytes | None]:
    async with request.form(max_files=1, max_fields=1000, max_part_size=MOST_FILE_BYTES) as form:
        file = form.get("file")
        data = await file.read() if isinstance(file, UploadFile) else file.encode(errors="replace") if file else None
        return {name: value for name, value in form.items() if isinstance(value, str)}, data
