"""The wheel, installed outside the checkout, and the docs that go with it."""

import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from app.experiments.catalogue import EXPERIMENTS
from app.settings import Settings
from tests.support.servers import Lab

ROOT = Path(__file__).parents[1]
STEPS = ("theory", "pre-test", "bench", "worksheet", "post-test", "report", "steady-state")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """An environment of its own, which borrows this one's dependencies but cannot see the checkout."""
    home = tmp_path_factory.mktemp("installed")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={home}"], cwd=ROOT, check=True
    )
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", home / "venv"], check=True)
    pip = [
        sys.executable,
        "-m",
        "pip",
        f"--python={home}/venv/bin/python",
        "install",
        "--quiet",
        "--no-deps",
        "--no-index",
    ]
    subprocess.run([*pip, *home.glob("*.whl")], check=True)
    [packages] = home.glob("venv/lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return packages / "app", str(home / "venv/bin/convection-lab")


def test_the_wheel_serves_every_page_and_a_fifth_experiment_needs_only_its_own_files(installed, tmp_path):
    package, command = installed
    shutil.copytree(package / "experiments/sphere", package / "experiments/globe")
    shutil.copy(package / "figures/rigs/sphere.py", package / "figures/rigs/globe.py")
    shutil.copytree(package / "templates/experiments/sphere", package / "templates/experiments/globe")
    start = package / "experiments/globe/__init__.py"
    start.write_text(
        start.read_text().replace('slug="sphere"', 'slug="globe"').replace("experiments.sphere", "experiments.globe")
    )

    pages = [
        "/",
        "/docs",
        "/instructor",
        "/resume",
        "/analyse?example=bulb",
        "/calculators/wall",
        "/calculators/convection",
    ]
    pages += [f"/experiments/{slug}/{step}" for slug in (*EXPERIMENTS, "globe") for step in STEPS]
    with Lab(tmp_path, command=command) as lab, lab.client() as client:
        html = "".join(client.get(path).raise_for_status().text for path in pages)
        assets = set(re.findall(r'"(/static/[^"]+)"', html))
        assets |= {
            re.sub(r"icon.svg", name, min(asset for asset in assets if "icon" in asset))
            for name in ("plotly.js", "maths.woff", "text.woff")
        }
        assert [asset for asset in assets if not client.get(asset).is_success] == []
        assert client.post(
            "/api/v1/experiments/globe/simulate", json={"schedule": [{"time_s": 0}], "times_s": [1]}
        ).is_success


def test_every_setting_is_documented():
    documented = set(re.findall(r"^\| `([A-Z_]+)`", (ROOT / "docs/deployment.md").read_text(), re.MULTILINE))
    assert documented == {name.upper() for name in Settings.model_fields}
