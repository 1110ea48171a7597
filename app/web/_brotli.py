"""Static files in Brotli. Its best takes many seconds on Plotly, so that is done once, aside, and kept on disk."""

import hashlib
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path

import brotli
from platformdirs import user_cache_path

_SMALL_BYTES = 100_000
_ready: dict[Path, bytes] = {}
_compressing = threading.Lock()


def compressed(source: Path) -> bytes:
    """The best that there is so far."""
    with _compressing:
        if source not in _ready:
            plain = source.read_bytes()
            _ready.setdefault(source, brotli.compress(plain, quality=11 if len(plain) < _SMALL_BYTES else 6))
        return _ready[source]


def improve(source: Path) -> None:
    threading.Thread(target=_improve, args=(source,), daemon=True).start()


def _improve(source: Path) -> None:
    plain = source.read_bytes()
    kept = user_cache_path("convection-lab", appauthor=False) / f"{hashlib.sha256(plain).hexdigest()[:16]}.br"
    with suppress(OSError, brotli.error):
        if brotli.decompress(packed := kept.read_bytes()) == plain:
            _ready[source] = packed
            return
    if sys.platform == "linux":  # where this lowers one thread alone
        os.nice(19)
    _ready[source] = packed = brotli.compress(plain, quality=11, lgwin=23)
    with suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        (draft := kept.with_suffix(f".{os.getpid()}")).write_bytes(packed)
        draft.replace(kept)
