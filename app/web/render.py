"""Jinja, with the filters that typeset numbers and formulas."""

import html
import math
import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from fastapi import Request
from fastapi.responses import HTMLResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined, pass_context
from markupsafe import Markup

from app.analysis.estimates import Estimate
from app.figures.tables import table_of
from app.physics.notation import plain
from app.web.assets import ROOT, static_url
from app.web.context import is_framed
from app.web.sessions import ticket_for
from app.web.us_units import IS_US, shown_figure, shown_unit, shown_value


@lru_cache(maxsize=4096)
def maths(formula: str, large: bool = False) -> Markup:
    """TeX as MathML. The converter does not escape its input, so this is never given a user's text."""
    from latex2mathml.converter import convert

    mathml = convert(formula).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "")
    # Browsers slant a lone Δ and put space round a slash; books do neither.
    mathml = mathml.replace("<mo>&#x0002F;</mo>", '<mo lspace="0" rspace="0">/</mo>')
    mathml = re.sub(r"<mi>(&#x0039[0-9A-F];|&#x003A[0-9];)</mi>", r'<mi mathvariant="normal">\1</mi>', mathml)
    return Markup(mathml.replace("<math", '<math displaystyle="true"', 1) if large else mathml)


def number(value: float | None, figures: int = 3) -> str:
    return "—" if value is None else plain(value, figures, keep_zeros=True)


def fixed(value: float | None, decimals: int = 1) -> str:
    return "—" if value is None else f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")


def amount(value: float | None, unit: str = "", figures: int = 3) -> str:
    """With its unit, in the system that the page was asked for."""
    shown = shown_value(value, unit)
    return f"{fixed(shown, figures - 2) if unit == '°C' else number(shown, figures)}\u00a0{shown_unit(unit)}".strip()


def _at_each_rendering(function: Any) -> Callable[..., Any]:
    """Jinja would otherwise work out a filter of a constant once, in whichever units the first visitor asked for."""
    return pass_context(lambda context, *arguments: function(*arguments))


def estimate(found: Estimate | None) -> str:
    """The uncertainty to two figures, and the value to the same place."""
    if found is None or not found.uncertainty:
        return number(found.value if found else None, 4)
    exponent = math.floor(math.log10(max(abs(found.value), found.uncertainty)))
    scale = 1.0 if -3 <= exponent < 5 else 10.0**exponent
    decimals = min(max(1 - math.floor(math.log10(found.uncertainty / scale)), 0), 6)
    pair = f"{fixed(found.value / scale, decimals)} ± {fixed(found.uncertainty / scale, decimals)}"
    return pair if scale == 1 else f"({pair}){plain(scale).removeprefix('1')}"


def clock(seconds: int) -> str:
    return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def from_plotly(text: object) -> str:
    """A figure's label as ordinary text, which Jinja then escapes."""
    return html.unescape(str(text).replace("<br>", " "))


@cache
def environment() -> Environment:
    jinja = Environment(
        loader=FileSystemLoader(ROOT / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    jinja.filters.update(
        number=number, fixed=fixed, plain=plain, clock=clock, estimate=estimate, from_plotly=from_plotly
    )
    for one in (amount, shown_unit, shown_figure):
        jinja.filters[one.__name__] = _at_each_rendering(one)
    jinja.filters["shown"] = _at_each_rendering(shown_value)
    jinja.globals.update(static=static_url, maths=maths, zip=zip, table_of=table_of)
    jinja.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return jinja


def page(request: Request, template: str, status: int = 200, /, **context: Any) -> HTMLResponse:
    shared = {
        "request": request,
        "framed": is_framed(request),
        "base": request.scope.get("root_path", ""),
        "settings": request.app.state.settings,
        "session": (session := request.scope.get("session")),  # on the pages that ask who is calling
        "window_ticket": ticket_for(request, session) if session and is_framed(request) else "",
    }
    token = IS_US.set(request.query_params.get("units") == "us" and "presets" in context)  # on a calculator's page
    try:
        return HTMLResponse(environment().get_template(template).render({**shared, **context}), status)
    finally:
        IS_US.reset(token)
