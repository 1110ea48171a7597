"""Pydantic's validation errors, put into a student's words."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from app.errors import InputError
from app.physics.base import ZERO_C_K
from app.physics.notation import plain
from app.readings.units import Unit

MOST_FAULTS = 20
Model = TypeVar("Model", bound=BaseModel)

_BOUNDS = {
    "greater_than": ("gt", "more than"),
    "greater_than_equal": ("ge", "at least"),
    "less_than": ("lt", "less than"),
    "less_than_equal": ("le", "at most"),
}
_MESSAGES = {
    "missing": "This is needed.",
    "extra_forbidden": "This request takes no such field. Check its spelling.",
    "finite_number": "This must be an ordinary number, not infinity or NaN.",
    "float_type": "This must be a number.",
    "float_parsing": "This must be a number.",
    "int_type": "This must be a whole number.",
    "int_parsing": "This must be a whole number.",
    "bool_type": "This must be true or false.",
    "string_type": "This must be text.",
    "string_unicode": "This text has a broken character in it. Type it again.",
    "string_too_short": "This cannot be empty.",
    "string_too_long": "This can have at most {max_length} characters.",
    "string_pattern_mismatch": "This has characters that are not allowed here.",
    "timezone_aware": "Give a time and its offset, such as 2030-01-31T17:00:00Z.",
    "list_type": "This must be a list.",
    "too_short": "This needs at least {min_length}.",
    "too_long": "This can have at most {max_length} entries.",
    "model_type": "This must be a JSON object.",
    "model_attributes_type": "This must be a JSON object.",
    "literal_error": "Choose one of {expected}.",
    "union_tag_invalid": "{discriminator} must be one of {expected_tags}.",
    "union_tag_not_found": "Say which {discriminator} this is.",
    "value_error": "{error}",
    "json_invalid": "This is not valid JSON: {error}.",
}


def describe_faults(
    errors: Iterable[Mapping[str, Any]], data: object, units: Mapping[str, Unit] | None = None
) -> dict[str, str]:
    """One message for each faulty field, by dotted path. Limits are quoted in the field's unit, if given."""
    faults: dict[str, str] = {}
    for error in errors:
        path = _path(error["loc"], data, error["type"] == "missing")
        faults.setdefault(path, _message(error, (units or {}).get(path)))
        if len(faults) == MOST_FAULTS:
            break
    # Each arm of a union complains; the one that got furthest is the one that was meant.
    return {path: text for path, text in faults.items() if not any(other.startswith(f"{path}.") for other in faults)}


def validated(model: type[Model], data: object, field: str, strict: bool | None = None) -> Model:
    """For a part of a request whose model is known only once the attempt is."""
    try:
        return model.model_validate(data, strict=strict)
    except ValidationError as error:
        path, message = next(iter(describe_faults(error.errors(), data).items()))
        raise InputError(f"{field}.{path}".strip("."), message) from error


def _path(location: tuple[str | int, ...], data: Any, is_missing: bool) -> str:
    """The location without the names of union arms, which are no part of the request."""
    parts = []
    for depth, part in enumerate(location, 1):
        if (isinstance(data, dict) and part in data) or (isinstance(data, list) and isinstance(part, int)):
            data = data[part]  # type: ignore[index]
        elif not (is_missing and depth == len(location)):
            continue
        parts.append(str(part)[:60].encode(errors="replace").decode())
    return ".".join(parts)


def _message(error: Mapping[str, Any], unit: Unit | None) -> str:
    context = error.get("ctx", {})
    if error["type"] in _BOUNDS:
        key, words = _BOUNDS[error["type"]]
        if context[key] == -ZERO_C_K:
            return "This is at or below absolute zero, −273.15 °C."
        limit = f"{plain(unit.from_base(context[key]), 6)} {unit.symbol}" if unit else plain(context[key], 6)
        return f"This must be {words} {limit.strip()}."
    template = _MESSAGES.get(error["type"])
    return template.format(**context) if template else f"{error['msg']}."
