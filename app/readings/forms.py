"""Typed forms. A field's name is its dotted path in the JSON request, so one model validates both."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from pydantic import ValidationError

from app.errors import InputError
from app.readings.arithmetic import read_typed
from app.readings.faults import Model, describe_faults
from app.readings.numbers import UnreadableError, read_list
from app.readings.units import Unit, find_unit

Result = TypeVar("Result")

LONGEST_FIELD = 1000
_LONGEST_PROSE = 10_000  # more than any model takes, so that too much is refused and not cut


@dataclass(frozen=True)
class FormField:
    name: str
    label: str
    unit: str = ""
    default: str = ""
    hint: str = ""
    kind: Literal["number", "difference", "list", "text", "prose", "moment", "hidden"] = "number"
    options: Mapping[str, str] = field(default_factory=dict)  # a choice, if there are any
    when: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # other fields' values that call for this one
    group: str = ""
    is_sent: bool = True  # False for a choice that only decides which fields apply

    @property
    def base_unit(self) -> Unit:
        unit = find_unit(self.unit) or Unit(self.unit, "")
        return unit._replace(offset=0.0) if self.kind == "difference" else unit


class Form:
    """What was typed, how it was read, and what is wrong with it. Nothing typed is ever lost."""

    def __init__(self, fields: Iterable[FormField], typed: Mapping[str, str]) -> None:
        self.fields = {entry.name: entry for entry in fields}
        self.typed = {
            name: typed.get(name, entry.default)[: _LONGEST_PROSE if entry.kind == "prose" else LONGEST_FIELD]
            for name, entry in self.fields.items()
        }
        self.read_as: dict[str, str] = {}
        self.errors: dict[str, str] = {}
        self.choices: dict[str, tuple[str, ...]] = {}

    def applies(self, entry: FormField) -> bool:
        return all(self.typed[name] in values for name, values in entry.when.items())

    def group(self, name: str) -> list[FormField]:
        return [entry for entry in self.fields.values() if entry.group == name]

    def changed(self, group: str) -> list[FormField]:
        """The fields of this group that count, and do not hold their defaults."""
        return [one for one in self.group(group) if self.applies(one) and self.typed[one.name].strip() != one.default]

    def values(self) -> dict[str, Any]:
        """The filled fields as a nested request, in SI and °C."""
        tree: dict[str, Any] = {}
        for name, entry in self.fields.items():
            text = self.typed[name].strip()
            if not (text and entry.is_sent and self.applies(entry)):
                continue
            try:
                value = self._read(entry, text)
            except UnreadableError as error:
                self.errors[name] = str(error)
                self.choices[name] = error.choices if entry.kind != "list" else ()
                continue
            *parents, leaf = name.split(".")
            branch = tree
            for parent in parents:
                if not isinstance(branch.get(parent), dict):
                    branch[parent] = {}
                branch = branch[parent]
            branch[leaf] = value
        return dict(_with_lists(tree))

    def submit(self, model: type[Model], action: Callable[[Model], Result]) -> Result | None:
        """Run `action` on the validated request, or leave the reasons why not in `errors`."""
        values = self.values()
        unreadable = bool(self.errors)
        try:
            request = model.model_validate(values)
            return None if unreadable else action(request)
        except ValidationError as error:
            units = {name: entry.base_unit for name, entry in self.fields.items()}
            for path, message in describe_faults(error.errors(), values, units).items():
                if not unreadable or path in self.fields:
                    self.blame(path, message)
        except InputError as error:
            self.blame(error.field, str(error))
        return None

    def blame(self, path: str, message: str) -> None:
        """Put a message beside the field nearest to `path`, or at the top of the form."""
        shown = [name for name, entry in self.fields.items() if self.applies(entry) and entry.kind != "hidden"]
        near = [name for name in shown if name.startswith(f"{path}.") or f"{path}.".startswith(f"{name}.")]
        empty = [name for name in near if not (self.typed[name].strip() or self.fields[name].options)]
        self.errors.setdefault(path if path in shown else next(iter(empty or near), ""), message)

    def _read(self, entry: FormField, text: str) -> object:
        if entry.kind == "prose":
            return text.replace("\r\n", "\n")
        if entry.options or entry.kind in ("text", "hidden"):
            return int(text) if entry.options and text in entry.options and text.isdigit() else text
        if entry.kind == "moment":  # the page's script adds the browser's offset; without it the time is UTC
            return text if re.search(r"(Z|[-+]\d\d:\d\d)$", text) else f"{text}Z"
        unit = entry.base_unit
        if entry.kind == "list":
            quantities = read_list(text, entry.unit)
        else:
            quantities = [read_typed(text, entry.unit, difference=entry.kind == "difference")]
        self.read_as[entry.name] = "; ".join(quantity.read_as for quantity in quantities)
        numbers = [float(f"{unit.to_base(quantity.value):.13g}") for quantity in quantities]
        return numbers if entry.kind == "list" else numbers[0]


def _with_lists(tree: Any) -> Any:
    if not isinstance(tree, dict):
        return tree
    if tree and all(key.isdigit() for key in tree):
        return [_with_lists(tree[key]) for key in sorted(tree, key=int)]
    return {key: _with_lists(value) for key, value in tree.items()}


def typed_from(fields: Iterable[FormField], values: Mapping[str, Any]) -> dict[str, str]:
    """The reverse of `Form.values`: what to show in each field for a nested request."""
    typed = {}
    for entry in fields:
        value: Any = values
        for part in entry.name.split("."):
            items = dict(enumerate(value)) if isinstance(value, list) else value or {}
            value = items.get(int(part) if isinstance(value, list) else part)
        is_number = isinstance(value, int | float) and not entry.options
        typed[entry.name] = f"{entry.base_unit.from_base(value):.10g}" if is_number else str(value or "")
    return typed
