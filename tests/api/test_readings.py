import base64
import math

import pytest

from tests.readings.test_tables import xlsx
from tests.support.cases import sphere, tube
from tests.support.journeys import Journey

RIGS = {
    "vertical-cylinder": {"body": tube(), "emissivity": 0.3},
    "sphere": {"body": sphere(), "emissivity": 0.95},
    "composite-slab": {
        "slab": {"area_m2": math.pi * 0.15**2, "sides": 2, "layers": [{"thickness_m": mm / 1e3} for mm in (25, 19, 12)]}
    },
    "window": {"slab": {"area_m2": 1.2, "layers": [{"thickness_m": mm / 1e3} for mm in (6, 13, 6)]}},
}


def test_the_file_is_the_body_or_a_form_field_whatever_its_name(client):
    data = xlsx([["Wall"], [122]])
    raw = client.post("/api/v1/readings?units=°F", content=data).json()
    assert raw == client.post("/api/v1/readings?units=°F", files={"file": ("data.csv", data, "text/csv")}).json()
    assert raw["columns"][0]["values"] == [50]
    assert client.post("/api/v1/readings", content=b"Nothing yet.").json()["errors"][0]["field"] == "file"


def test_past_the_limit_is_refused(client):
    assert "25 MB" in client.post("/api/v1/readings", content=b"1\n" * 14_000_000).json()["detail"]


def test_a_sheet_that_would_fill_the_memory_is_refused_and_the_next_file_is_read(client):
    assert client.post("/api/v1/readings", content=xlsx([[1], *[[]] * 500_000, [None] * 16_000 + [2]])).status_code in (
        413,
        422,
    )
    assert client.post("/api/v1/readings", content=b"T\n1").json()["rows"] == 1


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("slug", RIGS)
def test_the_benchs_own_export_gives_the_worksheets_results(client, slug, kind):
    journey = Journey.practice(client, slug).finish()
    solutions = {item["key"]: item["solution"]["step"] for item in journey.get("/worksheet")["items"]}
    file = base64.b64encode(client.get(f"{journey.path}/runs.{kind}").content).decode()
    analysis = client.post("/api/v1/analyse?figures=true", json={"file_base64": file, **RIGS[slug]}).json()
    assert "temperature_distance" in analysis["figures"]
    if analysis["steady"]:
        first = analysis["steady"]["runs"][0]
        pairs = {"h": first["h_w_m2k"], "Ra": first["rayleigh"], "Ts": first["surface_c"]}
    else:
        first = analysis["slab"][0]
        middle = first["layers"][1]["resistance_k_w"]
        pairs = (
            {"Q": first["heat_w"], "Rgap": middle}
            if slug == "window"
            else {"R2": middle, "k": first["total"]["conductivity_w_mk"]}
        )
    assert {key: found["value"] for key, found in pairs.items()} == pytest.approx(
        {key: solutions[key]["value"] for key in pairs}, rel=2e-3
    )


def test_the_bulb_is_the_built_in_example_and_no_usual_cause_explains_it(client):
    page = client.get("/analyse?example=bulb").text
    assert "None of the usual causes" in page
    assert '<td title="Mostly from the power">34.96 ± ' in page


def test_the_page_previews_then_analyses_and_keeps_a_heading_as_text(client):
    file = {"file": ("a.txt", b"<b>Wall</b>;Air;P\n158;68;5\n")}
    preview = client.post("/analyse", files=file).text
    assert ("gives no unit" in preview, "Your report" in preview, "<b>Wall" in preview) == (True, False, False)
    typed = {"analyse": "yes", "body.diameter_m": "5 cm", "columns.0.unit": "°F", "columns.1.unit": "°F"}
    assert f"{5 / (math.pi * 0.05**2) / 50:.2f} ±" in client.post("/analyse", data=typed, files=file).text
    assert "No table of numbers" in client.post("/analyse", data={"text": "to follow"}).text
