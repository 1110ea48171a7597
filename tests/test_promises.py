"""What a release offered is still offered: its routes and fields, its Python names, its flags and its settings."""

import json
from pathlib import Path

import pytest

from tests.support.surface import surface_of

RELEASES = sorted((Path(__file__).parent / "releases").glob("*.json"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda file: file.stem)
def test_nothing_that_a_release_had_is_gone_and_nothing_more_is_required(release, app):
    then, now, broken = json.loads(release.read_text(encoding="utf-8")), surface_of(app), []
    for kind, entries in then.items():
        for name, parts in entries.items():
            old, new = parts.split(), now[kind].get(name, "gone!").split()
            kept = [part.rstrip("!") for part in new]
            gone = [part for part in old if part.rstrip("!") not in kept]
            # A field that is required within a new, optional one asks nothing of an old client.
            required = [
                part
                for part in new
                if part.endswith("!")
                and part not in old
                and (kind != "routes" or "." not in part or part.rpartition(".")[0] in {one.rstrip("!") for one in old})
            ]
            moved = (
                kind == "python"
                and [part.rstrip("!") for part in old if part[0] != "*"] != kept[: sum(part[0] != "*" for part in old)]
            )
            if gone or required or moved:
                broken.append((name, gone, required, moved))
    assert not broken, "\n".join(map(str, broken))
    assert all(then.values())


def test_the_manual_s_notebook_runs(capsys):
    manual = (Path(__file__).parents[1] / "docs/architecture.md").read_text(encoding="utf-8")
    exec(manual.partition("```python")[2].partition("```")[0], {})
    *tubes, efficiency = capsys.readouterr().out.splitlines()
    assert (len(tubes), 0 < float(efficiency) < 1) == (3, True)
