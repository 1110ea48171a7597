import json

import plotly.graph_objects as go
import pytest

from app.api.examples import BULB, SLAB, SWEEP, WINDOW
from tests.support.cases import solid, sphere

CALCULATIONS = {"/convection": BULB, "/wall": WINDOW, "/wall/gap-sweep": SWEEP, "/slab": SLAB}


@pytest.mark.parametrize("route", CALCULATIONS)
def test_a_calculation_gives_steps_and_valid_figures_only_when_asked(client, route):
    plain = client.post(f"/api/v1{route}", json=CALCULATIONS[route]).json()
    drawn = client.post(f"/api/v1{route}?figures=true", json=CALCULATIONS[route]).json()
    figures = drawn.pop("figures")
    assert drawn == plain
    assert set(plain["steps"][0]) == {"name", "formula", "substituted", "value", "unit"}
    assert figures
    assert all(go.Figure(figure).data for figure in figures.values())


@pytest.mark.parametrize(
    ("route", "change", "field", "words"),
    [
        ("/convection", {"body": sphere(-1)}, "body.diameter_m", "at least"),
        ("/convection", {"body": {"shape": "sphere"}}, "body.diameter_m", "needed"),
        ("/convection", {"body": {"shape": "cube"}}, "body", "'sphere'"),
        ("/convection", {"surface_c": -300}, "surface_c", "absolute zero"),
        ("/convection", {"surface_c": float("nan")}, "surface_c", "NaN"),
        ("/convection", {"surface_c": True}, "surface_c", "number"),
        ("/convection", {"surface": 50}, "surface", "no such field"),
        ("/convection", {"correlation": {"c": 0.5}}, "correlation.n", "needed"),
        ("/convection", {"fluid": "water", "surface_c": 190}, "surface_c", "boils"),
        ("/wall", {"layers": []}, "layers", "at least 1"),
        ("/wall", {"layers": [solid(1, 1)] * 31}, "layers", "at most 30"),
        ("/wall", {"layers": [solid(1, 1), solid(0, 1)]}, "layers.1.thickness_m", "at least"),
        ("/wall", {"layers": [{**solid(1, 1), "material": "glass"}]}, "layers.0", "either"),
        ("/wall", {"left": {"kind": "fluid", "temperature_c": 20}}, "left", "either h"),
        ("/slab", {"sides": 3}, "sides", "at most 2"),
    ],
)
def test_bad_input_is_named_in_plain_words(client, route, change, field, words):
    body = json.dumps(CALCULATIONS[route] | change)
    response = client.post(f"/api/v1{route}", content=body, headers={"Content-Type": "application/json"})
    assert (response.status_code, response.headers["content-type"]) == (422, "application/problem+json")
    [error] = response.json()["errors"]
    assert error["field"] == field
    assert words in error["message"]


@pytest.mark.parametrize(
    "body", [b"", b"{", b"[1]", b"null", b"\xff\xfe\x00", b'{"\\ud800": 1}', b"[" * 100_000, b"1" * 5000]
)
def test_a_body_that_is_no_json_object_is_a_problem(client, body):
    response = client.post("/api/v1/convection", content=body, headers={"Content-Type": "application/json"})
    assert response.status_code == 422
    assert response.json()["errors"]


def test_an_oversized_body_is_refused_with_or_without_a_length(client):
    for content in (b" " * 300_000, iter([b" " * 100_000] * 3)):
        response = client.post("/api/v1/wall", content=content, headers={"Content-Type": "application/json"})
        assert (response.status_code, response.json()["detail"]) == (413, "This is larger than the limit of 256 kB.")


def test_unknown_routes_and_methods_are_problems_too(client):
    assert client.get("/api/v1/nothing").json()["status"] == 404
    assert client.get("/api/v1/wall").json()["status"] == 405


def test_any_site_may_call(client):
    asking = {"Origin": "https://lms.example", "Access-Control-Request-Method": "POST"}
    assert client.options("/api/v1/wall", headers=asking).headers["access-control-allow-origin"] == "*"
    assert client.post("/api/v1/wall", json=WINDOW, headers={"Origin": "https://lms.example"}).is_success


def test_a_layer_name_stays_text_in_figures(client):
    layers = [{**solid(0.1, 1), "name": "<a href=x>$y$</a>"}]
    figures = client.post("/api/v1/wall?figures=true", json=WINDOW | {"layers": layers}).json()["figures"]
    assert "<a" not in json.dumps(figures)
    assert figures["temperature_distance"]["layout"]["annotations"][0]["text"].startswith("&lt;a href=x&gt;&#36;y")


def test_lists_fluids_materials_and_correlations(client):
    fluids = {one["key"]: one for one in client.get("/api/v1/fluids?temperature_c=150").json()["fluids"]}
    assert fluids["water"]["properties"] is None
    assert fluids["krypton"]["properties"]["prandtl"] == pytest.approx(2 / 3, rel=0.03)  # any monatomic gas
    assert "bakelite" in [one["key"] for one in client.get("/api/v1/materials").json()["materials"]]
    [yuge] = [one for one in client.get("/api/v1/correlations").json()["correlations"] if one["key"] == "yuge"]
    assert yuge["limits"][0] == {"group": "rayleigh", "low": 1, "high": 1e5}
    assert "0.43" in yuge["formulas"][0]
