import csv
import io

import pytest
from python_calamine import CalamineWorkbook
from sqlalchemy import select

from app.course import bench as course_bench
from app.course.tables import attempts, legs
from app.experiments.catalogue import EXPERIMENTS
from tests.support.journeys import Journey
from tests.support.rigs import run


def shown(bench, index):
    return {key: values[index] for key, values in bench["trajectory"]["readings"].items()}


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_record_copies_the_scan_that_the_meters_show(client, slug):
    journey = Journey.practice(client, slug)
    bench = journey.post("/controls", time_s=7, controls={"on": True})
    times = bench["trajectory"]["times_s"]
    journey.post("/runs", time_s=times[100] + 0.9)
    early, late = journey.post("/runs", time_s=times[-2] + 5)["runs"]
    assert (early["time_s"], early["reading"], early["steady"]) == (times[100], shown(bench, 100), False)
    assert (late["reading"], late["drift_k_min"], late["steady"]) == (
        shown(bench, -2),
        bench["trajectory"]["drift_k_min"][-2],
        True,
    )


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_the_first_steady_scan_is_near_the_final_one_and_comes_within_a_minute(client, slug):
    bench = Journey.practice(client, slug).post("/controls", time_s=0, controls={"on": True})
    ahead = bench["trajectory"]
    first = next(
        index for index, drift in enumerate(ahead["drift_k_min"]) if index and abs(drift) < bench["steady_k_min"]
    )
    assert shown(bench, first)["t1_c"] == pytest.approx(shown(bench, -1)["t1_c"], abs=0.6)
    assert ahead["times_s"][first] / EXPERIMENTS[slug].apparatus.speeds[2] < 65


def test_the_bench_is_the_pure_function_of_its_seed_and_history(app, client):
    journey = Journey.practice(client, "vertical-cylinder")
    history = [(0, 150), (5000, 60), (5030, 90)]  # the first trips the cut-out
    for time_s, volts in history:
        bench = journey.post("/controls", time_s=time_s, controls={"on": True, "voltage_v": volts})
    with app.state.store.reading() as connection:
        seed = connection.scalar(select(attempts.c.seed).where(attempts.c.id == journey.id))
    schedule = [{"time_s": time_s, "voltage_v": volts} for time_s, volts in history]
    replayed = run("vertical-cylinder", schedule, bench["trajectory"]["times_s"], seed=seed, noisy=True)
    assert [sample.thermocouples_c[3] for sample in replayed.samples] == bench["trajectory"]["readings"]["t4_c"]
    again = journey.get("/bench")
    assert again["trajectory"] == bench["trajectory"]
    assert max(again["past"]["t4_c"]) > 150
    assert str(seed) not in client.get(f"/attempts/{journey.id}/bench").text + str(again) + str(journey.get())


def test_the_cut_out_is_explained_and_a_repeat_of_the_setting_resets_it(client):
    journey = Journey.practice(client, "composite-slab")
    tripped = journey.post("/controls", time_s=0, controls={"on": True, "voltage_v": 150})["trajectory"]
    assert "cut-out" in tripped["trip"]["message"]
    assert journey.get("/bench")["trajectory"] == tripped
    assert journey.post("/controls", time_s=10, controls={"voltage_v": 150})["trajectory"] == tripped
    assert (
        journey.post("/controls", time_s=2e5, controls={"voltage_v": 150})["trajectory"]["readings"]["current_a"][0] > 1
    )


def test_time_cannot_go_back_and_a_stale_tab_cannot_record(client):
    journey = Journey.practice(client)
    journey.post("/controls", time_s=500, controls={"on": True})
    assert journey.post("/controls", time_s=100, controls={"fan_m_s": 1})["trajectory"]["times_s"][0] == 500
    assert journey.send("/runs", time_s=400).status_code == 409
    assert journey.send("/runs", time_s=900, revision=1).status_code == 409
    assert journey.send("/runs", time_s=900, reading={"t1_c": 50}).status_code == 422


def test_a_new_specimen_starts_cold_and_keeps_the_table(client):
    journey = Journey.practice(client, "composite-slab").take_readings()
    bench = journey.post("/specimen", specimen={"layers": [{"material": "cork", "thickness_m": 0.005}]})
    assert shown(bench, 0)["t1_c"] == pytest.approx(shown(bench, 0)["ambient_c"], abs=0.6)
    assert [meter["key"] for meter in bench["meters"]][-2:] == ["t1_c", "t2_c"]
    assert len(journey.post("/runs", time_s=1e6)["runs"]) == 2
    assert client.get(f"/attempts/{journey.id}/bench").is_success


@pytest.mark.parametrize(
    ("part", "change", "field"),
    [
        ("controls", {"voltage_v": 41}, "controls.voltage_v"),
        ("controls", {"volts": 4}, "controls.volts"),
        ("specimen", {"emissivity": 0.5}, "specimen.emissivity"),
        ("specimen", {"diameter_m": 3}, "specimen.diameter_m"),
    ],
)
def test_a_bad_change_is_named(client, part, change, field):
    assert Journey.practice(client).send(f"/{part}", time_s=0, **{part: change}).json()["errors"][0]["field"] == field


def test_rows_are_not_doubled_can_be_dropped_and_tick_the_procedure(client):
    journey = Journey.practice(client)
    assert not any(task["done"] for task in journey.get("/bench")["procedure"])
    table = journey.take_readings().post("/runs", time_s=1_000_000)
    assert [row["number"] for row in table["runs"]] == [1, 2]
    assert all(task["done"] for task in table["procedure"])
    for _ in range(2):
        table = client.delete(f"{journey.path}/runs/2").json()
    assert ([row["number"] for row in table["runs"]], table["procedure"][-1]["done"]) == ([1], False)


def test_the_table_and_the_history_have_limits(client, monkeypatch):
    monkeypatch.setattr(course_bench, "MOST_RUNS", 2)
    monkeypatch.setattr(course_bench, "MOST_CHANGES", 2)
    journey = Journey.practice(client).take_readings()
    assert "at most 2 runs" in journey.send("/runs", time_s=2e6).json()["detail"]
    assert "at most 2 changes" in journey.send("/controls", time_s=0, controls={"on": False}).json()["detail"]


def test_both_exports_hold_the_readings(client):
    journey = Journey.practice(client).take_readings()
    recorded = [row["reading"]["t3_c"] for row in journey.get("/bench")["runs"]]
    text = client.get(f"{journey.path}/runs.csv").content.decode("utf-8-sig")
    assert [float(row["T3 (°C)"]) for row in csv.DictReader(io.StringIO(text))] == recorded
    headings, *rows = (
        CalamineWorkbook.from_filelike(io.BytesIO(client.get(f"{journey.path}/runs.xlsx").content))
        .get_sheet_by_index(0)
        .to_python()
    )
    assert [row[headings.index("T3 (°C)")] for row in rows] == recorded


def test_a_later_model_changes_neither_readings_nor_marks(app, client, monkeypatch):
    journey = Journey.practice(client).finish()
    before = journey.get("/worksheet"), journey.get("/bench")["runs"], journey.get()["score"]
    monkeypatch.setattr("app.experiments.sphere.rig.CELLS", 30)
    monkeypatch.setattr("app.experiments.sphere.rig.HEATER_OHM", 20)
    assert (journey.get("/worksheet"), journey.get("/bench")["runs"], journey.get()["score"]) == before
    with app.state.store.reading() as connection:
        assert connection.scalars(
            select(legs.c.path.is_not(None)).where(legs.c.attempt_id == journey.id).order_by(legs.c.number)
        ).all() == [False, True]


def test_a_dropped_run_can_be_put_back(client):
    journey = Journey.practice(client).take_readings()
    before = journey.get("/bench")["runs"]
    assert client.delete(f"{journey.path}/runs/1").json()["dropped"] == [1]
    for _ in range(2):
        table = journey.post("/runs/1/restore")
    assert (table["runs"], table["dropped"], journey.send("/runs/3/restore").status_code) == (before, [], 404)


def test_recording_the_same_scan_again_says_that_nothing_was_added(client):
    journey = Journey.practice(client).take_readings()
    journey.post("/runs", time_s=1_100_000)
    table = journey.post("/runs", time_s=1_000_000)
    assert (table["recorded"], [warning["code"] for warning in table["warnings"]]) == (2, ["already_recorded"])


@pytest.mark.parametrize(
    ("slug", "controls"),
    [
        ("sphere", {"on": False}),
        ("window", {"on": False}),
        ("sphere", {"on": True, "voltage_v": 0}),
        ("composite-slab", {"on": True, "voltage_v": 150}),  # the cut-out opens
    ],
)
def test_a_run_with_no_power_is_not_called_steady(client, slug, controls):
    journey = Journey.practice(client, slug)
    journey.post("/controls", time_s=0, controls=controls)
    (row,) = journey.post("/runs", time_s=6e5)["runs"]
    assert (row["steady"], row["powered"]) == (False, False)
    assert "Power off" in client.get(f"/attempts/{journey.id}/table").text
