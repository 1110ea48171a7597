"""All that a program can rely on, as text. A part that ends in ! is required.

To record a release, run this at its commit: python -m tests.support.surface > tests/releases/COMMIT.json
"""

import argparse
import ast
import importlib
import inspect
import json
import pkgutil
import tempfile

from pydantic import BaseModel

import app as package
from app.cli import _parser
from app.main import create_app
from app.settings import Settings


def _fields(schema, schemas, path, is_request, seen=()):
    if (name := schema.get("$ref", "").rpartition("/")[2]) and name not in seen:
        yield from _fields(schemas.get(name, {}), schemas, path, is_request, (*seen, name))
    options = [one for key in ("anyOf", "oneOf") for one in schema.get(key, ())]
    for inner in [
        *options,
        *(schema[key] for key in ("items", "additionalProperties") if isinstance(schema.get(key), dict)),
    ]:
        is_one_of_several = sum("$ref" in one for one in options) > 1
        yield from (
            part.rstrip("!") if is_one_of_several else part for part in _fields(inner, schemas, path, is_request, seen)
        )
    yield from (f"{path}={value}".replace(" ", "_") for value in schema.get("enum", ()) if is_request)
    for name, inner in schema.get("properties", {}).items():
        yield f"{path}.{name}".lstrip(".") + "!" * (is_request and name in schema.get("required", ()))
        yield from _fields(inner, schemas, f"{path}.{name}".lstrip("."), is_request, seen)


def _paths(routes, prefix=""):
    for route in routes:
        if router := getattr(route, "original_router", None):
            yield from _paths(router.routes, prefix + route.include_context.prefix)
        else:
            yield from (f"{method} {prefix}{route.path}" for method in sorted(route.methods))


def _routes(app):
    spec, found = app.openapi(), dict.fromkeys(_paths(app.routes), "")
    for path, methods in spec["paths"].items():
        for method, route in methods.items():
            parts = {
                f"?{one['name']}" + "!" * one["required"] for one in route.get("parameters", ()) if one["in"] == "query"
            }
            for name, body in [("", route.get("requestBody", {})), *route["responses"].items()]:
                if name[:1] in ("", "2"):
                    schema = body.get("content", {}).get("application/json", {}).get("schema", {})
                    parts |= set(_fields(schema, spec["components"]["schemas"], name, not name))
            found[f"{method.upper()} {path}"] = " ".join(sorted(parts))
    return found


def _arguments(thing):
    """In order. One that can be given only by name starts with a star."""
    if inspect.isclass(thing) and issubclass(thing, BaseModel):
        return " ".join(f"*{name}" + "!" * one.is_required() for name, one in thing.model_fields.items())
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return ""
    named = [one for one in found if one.kind not in (one.VAR_KEYWORD, one.VAR_POSITIONAL)]
    return " ".join("*" * (one.kind == one.KEYWORD_ONLY) + one.name + "!" * (one.default is one.empty) for one in named)


def _python(is_recording):
    found = {}
    for listed in pkgutil.walk_packages(package.__path__, "app."):
        if "._" in listed.name or ".migrations." in listed.name:
            continue
        module = importlib.import_module(listed.name)
        tree = ast.parse(inspect.getsource(module))
        own = [node for node in tree.body if not isinstance(node, ast.Import | ast.ImportFrom)]
        made = {getattr(node, "name", "") for node in own}
        made |= {
            one.id
            for node in own
            if isinstance(node, ast.Assign | ast.AnnAssign)
            for one in ast.walk(node)
            if isinstance(one, ast.Name) and isinstance(one.ctx, ast.Store)
        }
        made |= {one.name for one in ast.walk(tree) if isinstance(one, ast.alias) and one.name == one.asname}
        for name, thing in vars(module).items():
            if name[0] == "_" or (is_recording and name not in made):
                continue
            is_ours = (inspect.isclass(thing) or inspect.isroutine(thing)) and (
                getattr(thing, "__module__", None) or ""
            ).startswith("app.")
            found[f"{listed.name}.{name}"] = _arguments(thing) if is_ours else ""
            for base in thing.__mro__[::-1] if is_ours and inspect.isclass(thing) else ():
                for member, one in vars(base).items() if base.__module__.startswith("app.") else ():
                    if not member.startswith(("_", "model_")):
                        found[f"{listed.name}.{name}.{member}"] = _arguments(one) if inspect.isfunction(one) else ""
    return found


def _commands(parser):
    yield parser.prog, " ".join(flag + "!" * one.required for one in parser._actions for flag in one.option_strings)
    for action in parser._actions:
        for inner in action.choices.values() if isinstance(action, argparse._SubParsersAction) else ():
            yield from _commands(inner)


def surface_of(app, is_recording=False):
    settings = dict.fromkeys(Settings.model_fields, "")
    return {
        "routes": _routes(app),
        "python": _python(is_recording),
        "commands": dict(_commands(_parser())),
        "settings": settings,
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print(
            json.dumps(
                surface_of(create_app(Settings(data_dir=folder)), is_recording=True), indent=0, ensure_ascii=False
            )
        )
