"""Spreadsheets as responses."""

from collections.abc import Iterable, Sequence
from typing import Any

from fastapi import Response

from app.course.spreadsheets import MEDIA_TYPES, Cell, Format, spreadsheet

SPREADSHEET: dict[int | str, dict[str, Any]] = {
    200: {"content": {media.partition(";")[0]: {} for media in MEDIA_TYPES.values()}}
}


def download(rows: Iterable[Sequence[Cell]], name: str, kind: Format) -> Response:
    """`name` goes into a header, so it is never a user's text."""
    headers = {"Content-Disposition": f'attachment; filename="{name}.{kind}"'}
    return Response(spreadsheet(rows, kind), media_type=MEDIA_TYPES[kind], headers=headers)


ARCHIVE: dict[int | str, dict[str, Any]] = {200: {"content": {"application/zip": {}}}}


def download_zip(packed: bytes, name: str) -> Response:
    return Response(
        packed, media_type="application/zip", headers={"Content-Disposition": f'attachment; filename="{name}.zip"'}
    )
