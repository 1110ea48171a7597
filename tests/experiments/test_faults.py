"""Each fault is in the model, and a test at the bench tells it from the others."""

from statistics import fmean

import numpy as np
import pytest

from app.experiments.catalogue import EXPERIMENTS
from app.experiments.chance import Chance
from app.experiments.faults import FAULTS
from app.experiments.run import Leg
from tests.support.journeys import Journey
from tests.support.rigs import WEEK_S

VARIANT = "find-the-fault"


def meters(rig, controls, times_s=(WEEK_S,), state=None):
    leg, times = (
        Leg.run(rig, rig.network.at_rest() if state is None else state, controls, WEEK_S),
        np.array(times_s, float),
    )
    read = leg.readings(times, leg.states(times), 0, noisy=False)
    return np.mean([values for key, values in read.items() if key[1].isdigit()], axis=0), read, leg.states(times)[-1]


def diagnosis(apparatus, seed):
    """What a student would conclude from the meters alone."""
    rig = apparatus.rig(apparatus.settings(), Chance(seed))
    [found], read, state = meters(rig, apparatus.controls(**apparatus.start, infrared=True))
    signs = {
        fault: meters(rig, apparatus.controls(**apparatus.start, **{test: True}))[0][0] > found + 2
        for fault, test in (("loose", "pressed"), ("draught", "shielded"), ("stem", "lagged"))
    }
    signs["dirty"] = read["infrared_c"][0] > found + 20
    start, later = meters(rig, apparatus.controls(on=False), (0, 5), state)[0]
    capacity = rig.network.energies_j(rig.network.at_rest()[None] + 1)["stored"][0]
    signs["power"] = capacity * (start - later) / 5 < 0.7 * read["voltage_v"][0] * read["current_a"][0]
    return rig.fault, [fault for fault, is_seen in signs.items() if is_seen] or ["none"]


@pytest.mark.parametrize("slug", ["vertical-cylinder", "sphere"])
def test_each_fault_shows_its_own_sign_and_no_other(slug):
    found = [diagnosis(EXPERIMENTS[slug].variants[VARIANT].apparatus, seed) for seed in range(14)]
    assert {fault for fault, _ in found} == set(FAULTS)
    assert [(fault, signs) for fault, signs in found if signs != [fault]] == []


def test_the_bulb_is_found_out_named_and_mended(client):
    journey = Journey.practice(client, "sphere", edition=2, variant="light-bulb")
    journey.post("/controls", time_s=0, controls={"on": True})
    [run] = journey.post("/runs", time_s=1e5)["runs"]
    assert "fault" not in run
    assert journey.send("/controls", time_s=0, controls={"mended": True}).status_code == 409
    v = {one["key"]: one["value"] for one in journey.post("/worksheet")["givens"]}
    assert (v["V"] * v["amps"], v["Ts"]) == pytest.approx((11, 50.3), rel=0.02)
    assert 0.7 * 11 / v["A"] / (v["Ts"] - v["Ta"]) / v["ht"] == pytest.approx(5, rel=0.06)

    assert journey.answer("fault", "Power that never reaches the surface")["state"] == "correct"
    for place, test in enumerate(["pressed", "lagged", "mended"], 2):
        journey.post("/controls", time_s=0, controls={test: True})
        journey.post("/runs", time_s=1e5 * place)
    technique = journey.get("/worksheet")["technique"]
    assert fmean(one["met"] for one in technique) == 1
    assert "the gap is 1.0" in technique[-1]["note"]
