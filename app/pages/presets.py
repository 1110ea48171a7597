"""Forms that open on an example and keep their inputs in the URL."""

from collections.abc import Mapping
from urllib.parse import urlencode

from fastapi import Request

Presets = Mapping[str, Mapping[str, str]]


def typed_or_first(request: Request, presets: Presets) -> Mapping[str, str]:
    return request.query_params if request.query_params.keys() - {"units"} else next(iter(presets.values()))


def links(presets: Presets) -> dict[str, str]:
    return {
        label: f"?{urlencode({name: text for name, text in typed.items() if text})}" for label, typed in presets.items()
    }
