"""The form at /analyse, and everything that is worked out from it. This runs in the helper process."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from app.analysis.analyse import Analysis, analyse
from app.analysis.case import AnalysisCase, ColumnChoice, Uncertainties
from app.analysis.raw import raw_lines
from app.analysis.roles import Guess, guesses_of
from app.errors import InputError, TooLargeError
from app.experiments import fields
from app.figures._fits import raw_figure
from app.figures.analysis import analysis_figures
from app.figures.style import Figures
from app.pages.forced_forms import FIN_FIELDS
from app.physics.bodies import SHAPES
from app.physics.fin import FinShape
from app.readings.forms import Form, FormField, typed_from
from app.readings.tables import Readings, read_readings

PREVIEW_ROWS = 6
_LAYERS = 5
_SLAB = {"rig": ("slab",)}
_ROLES = {
    "surface": "Surface temperature",
    "ambient": "Ambient temperature",
    "voltage": "Voltage",
    "current": "Current",
    "power": "Power",
    "time": "Time",
    "position": "Position",
    "sensor": "Which thermocouple or run",
    "velocity": "Air speed",
    "inlet": "A pipe’s inlet",
    "outlet": "A pipe’s outlet",
    "flow": "Flow",
    "manometer": "Manometer",
    "heat_flux": "Heat flux",
    "warm_room": "Warm room",
    "ignore": "Not used",
}
_UNITS = (
    "°C",
    "°F",
    "K",
    "mm",
    "cm",
    "m",
    "in",
    "s",
    "ms",
    "min",
    "h",
    "V",
    "mV",
    "A",
    "mA",
    "W",
    "kW",
    "m/s",
    "km/h",
    "ft/min",
    "W/m²",
    "kg/s",
    "g/s",
    "kg/min",
    "kg/h",
    "ft³/min",
    "L/min",
    "m³/h",
    "Pa",
)
_RIGS = {
    "body": "A body in a fluid",
    "slab": "A slab, bar or window",
    "fin": "A fin or a rod in air",
    "pipe": "A heated pipe",
}
_FIN, _PIPE = {"rig": ("fin",)}, {"rig": ("pipe",)}
_GAPS = 4

_UNCERTAINTIES = [
    FormField(
        f"uncertainties.{name}", label, unit, kind="difference" if unit == "K" else "number", group="uncertainties"
    )
    for name, label, unit in (
        ("temperature_k", "Each thermometer", "K"),
        ("voltage", "Voltmeter", "%"),
        ("current", "Ammeter", "%"),
        ("power", "Power or heat flux", "%"),
        ("diameter_m", "Diameter, thickness", "mm"),
        ("length_m", "Other lengths", "mm"),
        ("area", "A slab’s area", "%"),
        ("emissivity", "Emissivity", ""),
        ("heat_capacity", "Heat capacity", "%"),
        ("conductivity", "A fin’s conductivity", "%"),
        ("flow", "A pipe’s flow", "%"),
    )
]
_USUAL = typed_from(_UNCERTAINTIES, {"uncertainties": Uncertainties().model_dump()})
_OF_A_BODY = [
    *fields.body_fields("mm"),
    replace(fields.EMISSIVITY, hint="Empty if you do not know it"),
    FormField("material", "Material", options={"": "Not known"} | fields.SOLIDS, hint="For a cooling curve"),
    FormField("wall_thickness_m", "Wall thickness", "mm", hint="Empty: solid"),
    FormField("heat_capacity_j_k", "Heat capacity", "J/K", hint="Empty: from the material"),
    fields.VELOCITY,
    *fields.method_fields(SHAPES.values()),
]
_SHARED = {"emissivity": ("body", "fin"), "velocity_m_s": ("body", "fin"), "fluid": ("body", "fin", "pipe")}
_OF_A_FIN = [
    replace(one, name=f"fin.{one.name}", when={f"fin.{name}": values for name, values in one.when.items()} | _FIN)
    for one in FIN_FIELDS
    if one.name.partition(".")[0] in FinShape.model_fields
]
_RIG = [
    FormField("rig", "Rig", default="body", options=_RIGS, is_sent=False),
    *_OF_A_FIN,
    FormField("pipe.diameter_m", "Bore", "mm", when=_PIPE),
    FormField("pipe.length_m", "Heated length", "mm", when=_PIPE),
    FormField("pipe.mass_flow_kg_s", "Flow", "g/s", hint="Unless a column has it", when=_PIPE),
    FormField("pipe.orifice_m", "Orifice", "mm", hint="For a water manometer", when=_PIPE),
    FormField("pipe.discharge", "Its coefficient", default="0.62", when=_PIPE),
    *(replace(entry, when={**entry.when, "rig": _SHARED.get(entry.name, ("body",))}) for entry in _OF_A_BODY),
    FormField("slab.area_m2", "Area of a face", "m²", when=_SLAB),
    FormField(
        "slab.sides", "The heater feeds", default="1", options={"1": "One stack", "2": "Two equal stacks"}, when=_SLAB
    ),
    *(
        entry
        for index in range(_LAYERS)
        for entry in (
            FormField(f"slab.layers.{index}.thickness_m", f"Layer {index + 1}", "mm", when=_SLAB),
            FormField(
                f"slab.layers.{index}.material",
                f"Material {index + 1}",
                options={"": "Not known"} | fields.SOLIDS,
                when=_SLAB,
            ),
        )
    ),
    replace(fields.AMBIENT, hint="Unless a column has it"),
    replace(fields.POWER, hint="Unless columns have it"),
    fields.EFFICIENCY,
    *(replace(entry, default=_USUAL[entry.name]) for entry in _UNCERTAINTIES),
    FormField("decimal_mark", "Decimal mark", options={"": "As found", ".": "Point", ",": "Comma"}, group="table"),
    FormField("interval_s", "Interval between rows", "s", hint="For a log with no time", group="table"),
    FormField(
        "pool",
        "Several curves are",
        options={"": "As they look", "true": "Of one body", "false": "Each its own"},
        group="table",
    ),
    FormField("skip_rows", "Rows to leave out", kind="list", hint="Their numbers, such as 4; 9", group="table"),
    FormField("keep.from_s", "Use from", "s", group="keep"),
    FormField("keep.to_s", "Use until", "s", group="keep"),
    *(
        FormField(f"leave_out.{index}.{end}_s", label, "s", group="gaps" if index else "keep")
        for index in range(_GAPS)
        for end, label in (("from", "Leave out from"), ("to", "Leave out until"))
    ),
]

BULB = {
    "text": "Position (cm)\tSurface (°F)\n"
    + "".join(f"{cm}\t{reading}\n" for cm, reading in enumerate(fields.BULB_READINGS_F)),
    "body.shape": "sphere",
    "body.diameter_m": "50",
    "analyse": "yes",
} | fields.BULB


class Examined(NamedTuple):
    form: Form
    file_error: str = ""
    readings: Readings | None = None  # only its first rows
    analysis: Analysis | None = None
    figures: Figures = {}
    guesses: list[Guess] = []
    is_log: bool = False


def blank_form(typed: Mapping[str, str]) -> Form:
    return Form(_RIG, typed)


def _column_fields(readings: Readings, guesses: list[Guess]) -> list[FormField]:
    """A role that is left as it was guessed is not sent, so that a doubt about it stays until it is settled."""
    made = []
    for index, (column, guess) in enumerate(zip(readings.columns, guesses, strict=True)):
        group, roles = f"columns.{index}", {"": f"{_ROLES[guess.role]} (guess)"} | _ROLES
        units = {"": "As found" if column.unit_found else "Not given"} | {unit: unit for unit in _UNITS}
        place = "" if column.position_m is None else f"{1e3 * column.position_m:g}"
        as_surface = {f"{group}.role": ("surface", "") if guess.role == "surface" else ("surface",)}
        made += [
            FormField(f"{group}.role", "It is", options=roles, group=group),
            FormField(f"{group}.unit", "Its unit in the file", options=units, group=group),
            FormField(f"{group}.position_m", "Position", "mm", place, when=as_surface, group=group),
        ]
    return made


class _TableForm(Form):
    def values(self) -> dict[str, Any]:
        """With an entry for every column, though nothing was chosen for it, so that each keeps its place."""
        found = super().values()
        chosen, names = (
            iter(found.get("columns", [])),
            [name.removesuffix(".role") for name in self.fields if name.endswith(".role")],
        )
        is_filled = [
            any(
                self.applies(one) and self.typed[one.name].strip() and one.name not in self.errors
                for one in self.group(name)
            )
            for name in names
        ]
        found["columns"] = [next(chosen) if filled else {} for filled in is_filled]
        return found | ({"pool": found["pool"] == "true"} if "pool" in found else {})


def examine(typed: Mapping[str, str], data: bytes) -> Examined:
    mark: Any = typed.get("decimal_mark") if typed.get("decimal_mark") in (".", ",") else None
    try:
        units = [typed.get(f"columns.{index}.unit") for index in range(256)]
        readings = read_readings(data, mark, units, typed.get("sheet"))
    except (InputError, TooLargeError) as error:
        return Examined(blank_form(typed), str(error))
    rig = typed.get("rig", "body")
    sheet = FormField(
        "sheet",
        "Sheet",
        default=readings.sheet or "",
        kind="text",
        options={name: name for name in readings.sheets},
        group="sheet",
        is_sent=False,
    )
    form = _TableForm([sheet, *_column_fields(readings, guesses_of(readings, [], rig)), *_RIG], typed)
    analysis = (
        form.submit(AnalysisCase, lambda case: analyse(readings, case))
        if typed.keys() & {"analyse", "download"}
        else None
    )
    chosen = [form.typed[f"columns.{index}.role"] for index in range(len(readings.columns))]
    guesses = guesses_of(
        readings, [ColumnChoice.model_validate({"role": role} if role in _ROLES else {}) for role in chosen], rig
    )
    interval_s = Form([form.fields["interval_s"]], typed).values().get("interval_s")
    along, lines = raw_lines(
        readings, [guess.role for guess in guesses], interval_s if 0 < (interval_s or 0) <= 1e6 else None
    )
    figures = ({"raw": raw_figure(along, lines)} if lines and readings.rows > 1 else {}) | (
        analysis_figures(analysis) if analysis else {}
    )
    heads = [
        column.model_copy(
            update={"values": column.values[:PREVIEW_ROWS], "labels": column.labels and column.labels[:PREVIEW_ROWS]}
        )
        for column in readings.columns
    ]
    preview = readings.model_copy(update={"columns": heads, "row_numbers": readings.row_numbers[:PREVIEW_ROWS]})
    return Examined(form, "", preview, analysis, figures, guesses, along == "time")
