import html
import re

import pytest

from app.experiments.catalogue import EXPERIMENTS

FORMS = [
    *(f"/calculators/{name}" for name in ("convection", "wall", "pipe", "fin", "lagged-pipe")),
    *(f"/experiments/{slug}/steady-state" for slug in EXPERIMENTS),
]
BALL = {"body.shape": "sphere", "body.diameter_m": "0,05", "ambient_c": "20", "surface_c": "122 °F"}
WALL = {
    "area_m2": "1", "left.kind": "surface", "left.temperature_c": "30", "right.kind": "surface",
    "right.temperature_c": "20",
    "layers.0.thickness_m": "100", "layers.0.conductivity_w_mk": "1",
    "layers.0.name": "First",
    "layers.1.thickness_m": "40", "layers.1.material": "polystyrene", "layers.1.name": "Second",
}  # fmt: skip


def presets(page):
    return {
        html.unescape(label): html.unescape(query)
        for query, label in re.findall(r'class="chip" href="(.*?)">(.*?)<', page.text)
    }


def note(page, name):
    return html.unescape(re.search(rf'id="{re.escape(name)}-note"[^>]*>([^<]*)', page.text)[1])


@pytest.mark.parametrize("path", FORMS)
def test_every_example_gives_working_and_plots(client, path):
    for query in presets(client.get(path)).values():
        page = client.get(path + query).text
        assert 'class="working"' in page
        assert "data-figure" in page
        assert "\\frac" not in page


@pytest.mark.parametrize(
    ("path", "label", "numbers"),
    [
        ("/calculators/convection", "The light bulb", ["3.150 × 10⁵", "12.79", "6.717", "34.95"]),
        ("/experiments/sphere/steady-state", "The light bulb", ["3.150 × 10⁵", "12.79", "6.717", "34.95"]),
        ("/calculators/wall", "The textbook window", ["0.5337", "56.22", "15.32"]),
        ("/experiments/window/steady-state", "The textbook window", ["0.5337", "56.22", "15.32"]),
    ],
)
def test_the_worked_examples_are_one_click(client, path, label, numbers):
    page = client.get(path + presets(client.get(path))[label]).text
    assert all(f"<dd>{number} " in page for number in numbers)


def test_a_field_shows_how_it_was_read(client):
    page = client.get("/calculators/convection", params=BALL)
    assert (note(page, "body.diameter_m"), note(page, "surface_c")) == ("Read as 0.05 m", "Read as 50 °C")


@pytest.mark.parametrize(
    ("path", "typed", "field", "words"),
    [
        (FORMS[0], BALL | {"power_w": "1,200"}, "power_w", "Is that 1.2 or 1200?"),
        (FORMS[0], BALL | {"body.diameter_m": "5 W"}, "body.diameter_m", "unit of power"),
        (FORMS[0], BALL | {"ambient_c": ""}, "ambient_c", "needed"),
        (FORMS[0], BALL | {"fluid": "water", "surface_c": "150"}, "surface_c", "boils"),
        (FORMS[0], BALL | {"correlation": "custom", "correlation.c": "0.5"}, "correlation.n", "needed"),
        (
            FORMS[1],
            WALL | {"layers.0.conductivity_w_mk": ""},
            "layers.0.conductivity_w_mk",
            "conductivity or a material",
        ),
        (FORMS[1], WALL | {"layers.1.thickness_m": "1e9"}, "layers.1.thickness_m", "at most 1 × 10⁵ mm"),
        (
            "/experiments/sphere/steady-state",
            {"body.diameter_m": "50", "ambient_c": "20", "readings_c": "50 60", "positions_m": "1"},
            "positions_m",
            "2 readings",
        ),
    ],
)
def test_a_wrong_input_is_explained_beside_its_field_and_nothing_typed_is_lost(client, path, typed, field, words):
    page = client.get(path, params=typed)
    assert words in note(page, field)
    assert 'id="results"' not in page.text
    assert all(f'value="{text}"' in page.text for text in typed.values())


@pytest.mark.parametrize(
    ("action", "names"),
    [
        ("add", ["First", "Second", ""]),
        ("up.1", ["Second", "First"]),
        ("down.0", ["Second", "First"]),
        ("remove.0", ["Second"]),
        ("up.9", ["First", "Second"]),
    ],
)
def test_layers_are_added_moved_and_removed(client, action, names):
    page = client.get("/calculators/wall", params=WALL | {"action": action})
    assert re.findall(r'name="layers\.\d\.name"[^>]*value="(.*?)"', page.text) == names
    assert "action" not in page.url.params


def test_a_layer_name_stays_text(client):
    page = client.get("/calculators/wall", params=WALL | {"layers.0.name": "'\"><script>alert(1)</script>"}).text
    assert "<script>alert" not in page
    assert 'id="results"' in page


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_theory_is_typeset_and_illustrated(client, slug):
    page = client.get(f"/experiments/{slug}").text
    assert "<mfrac>" in page
    assert '<svg class="art"' in page
    assert "\\" not in page


def test_static_files_are_compressed_and_kept_for_good(client):
    script = re.search(r'src="(/static/\w+)/js/page.js"', client.get("/").text)[1] + "/plotly.js"
    headers = client.get(script, headers={"Accept-Encoding": "gzip"}).headers
    assert (headers["content-encoding"], "immutable" in headers["cache-control"]) == ("gzip", True)
    assert client.get("/static/old/js/page.js").headers["cache-control"] == "no-store"
    assert client.get("/static/x/..%2Fpyproject.toml").status_code == 404
