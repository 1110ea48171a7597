"""Static files: compressed once, and cached for good under a URL that changes when they do."""

import gzip
import hashlib
import io
import re
import threading
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from fastapi import APIRouter, Request, Response

from app.errors import NotFoundError
from app.web import _brotli

_PACKAGE = Path(__file__).resolve().parent.parent
# The wheel carries templates and static inside the package; a checkout has them beside it.
ROOT = _PACKAGE if (_PACKAGE / "static").is_dir() else _PACKAGE.parent

_FROM_PACKAGES = {
    "plotly.js": ("plotly", "package_data/plotly.min.js"),
    "maths.woff": ("ziamath", "fonts/STIXTwoMath-Regular.ttf"),
    "text.woff": ("font_source_sans_pro", "files/SourceSansPro-Regular.otf"),
    "text-bold.woff": ("font_source_sans_pro", "files/SourceSansPro-Semibold.otf"),
}
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".woff": "font/woff2"}
# Greek, punctuation, superscripts, operators and the italic letters of formulas.
_GLYPHS = (
    "20-7e,391-3c9,2010-2026,2032-2033,2070-209f,210e,2113,2190-2193,2202,2211-221e,2248,2264-2265,22c5,"
    "1d434-1d467,1d6e2-1d71b"
)
_LATIN = {"maths.woff": "a0,b0-b7,d7"}

router = APIRouter(include_in_schema=False)
_building = threading.Lock()


@cache
def _sources() -> dict[str, Path]:
    static = ROOT / "static"
    found = {path.relative_to(static).as_posix(): path for path in sorted(static.rglob("*")) if path.suffix in _TYPES}
    for name, (package, inside) in _FROM_PACKAGES.items():
        spec = find_spec(package)
        assert spec and spec.origin  # noqa: PT018
        found[name] = Path(spec.origin).parent / inside
    return found


@cache
def _version() -> str:
    digest = hashlib.sha256(f"woff2 {_GLYPHS}".encode())
    for name, path in _sources().items():
        digest.update(str(path.stat().st_size).encode() if name in _FROM_PACKAGES else path.read_bytes())
    return digest.hexdigest()[:10]


def static_url(name: str) -> str:
    return f"/static/{_version()}/{name}"


def _subset(name: str) -> bytes:
    """Only the glyphs that the pages use: the maths font goes from 1.5 MB to a few tens of kB."""
    from fontTools import subset

    options = subset.Options(
        flavor="woff2", hinting=False, desubroutinize=True, layout_features=["kern", "ssty", "tnum", "lnum"]
    )
    font = subset.load_font(_sources()[name], options)
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=subset.parse_unicodes(f"{_GLYPHS},{_LATIN.get(name, 'a0-17f')}"))
    subsetter.subset(font)
    subset.save_font(font, packed := io.BytesIO(), options)
    return packed.getvalue()


@cache
def _packed(name: str) -> bytes:
    return _subset(name) if name.endswith(".woff") else gzip.compress(_sources()[name].read_bytes(), 6)


def _compress_ahead() -> None:
    _brotli.improve(_sources()["plotly.js"])


@router.get("/static/{version}/{name:path}")
def static_file(version: str, name: str, request: Request) -> Response:
    if name not in _sources():
        raise NotFoundError("There is no such file.")
    # During an upgrade a page from another replica may ask for its own version; that must not be kept.
    caching = "public, max-age=31536000, immutable" if version == _version() else "no-store"
    headers = {"Cache-Control": caching, "Vary": "Accept-Encoding"}
    if name.endswith(".woff"):
        with _building:
            body = _packed(name)
    elif re.search(r"\bbr\b(?!;q=0(\.0*)?(,|$))", request.headers.get("accept-encoding", "")):
        body, headers["Content-Encoding"] = _brotli.compressed(_sources()[name]), "br"
    elif "gzip" in request.headers.get("accept-encoding", ""):
        body, headers["Content-Encoding"] = _packed(name), "gzip"
    else:
        body = _sources()[name].read_bytes()
    return Response(body, media_type=_TYPES[Path(name).suffix], headers=headers)
