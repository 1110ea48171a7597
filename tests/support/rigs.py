"""Short ways to run a rig."""

from pydantic import create_model

from app.experiments.catalogue import EXPERIMENTS
from app.experiments.chance import Chance
from app.experiments.simulate import Timed, simulate

WEEK_S = 604_800
_ENTRIES = {slug: create_model("Entry", __base__=(one.apparatus.controls, Timed)) for slug, one in EXPERIMENTS.items()}


def build(slug, seed=None, refine=1, edition=1, **settings):
    apparatus = EXPERIMENTS[slug].version(edition).apparatus
    return apparatus.rig(apparatus.settings(**settings), Chance(seed), refine)


def run_rig(slug, rig, schedule, times_s, noisy=False):
    return simulate(rig, [_ENTRIES[slug](**entry) for entry in schedule], list(times_s), noisy=noisy)


def run(slug, schedule, times_s, seed=None, refine=1, noisy=False, **settings):
    return run_rig(slug, build(slug, seed, refine, **settings), schedule, times_s, noisy)


def switched_on(slug, **controls):
    return [{"time_s": 0, **EXPERIMENTS[slug].apparatus.start, **controls}]


def settled(slug, controls=None, **settings):
    return run(slug, switched_on(slug, **(controls or {})), [WEEK_S], **settings).samples[0]
