import os
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress

import pytest

from slopecorridor.algorithms.jobs import checkpoint
from slopecorridor.examples.synthetic_site import write_site
from support.qgis_app import Log, refusal, rows, run
from support.qgis_sites import ACADS_SOIL, acads
from support.shared import ROOT


def analyse(job, **changes):
    """The rows, and how many sections came from the checkpoint."""
    log = Log()
    found = rows(run("analysecorridor", log, **{**job, **changes})["OUTPUT"])
    (line,) = (line for line in log.infos.splitlines() if "from the checkpoint" in line)
    return found, int(line.split()[0])


@pytest.fixture
def job(site, tmp_path):
    return site.job(CHECKPOINT=str(tmp_path / "run.checkpoint"))


def kept(path):
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as database:
        return database.execute("SELECT count(*) FROM results").fetchone()[0]
    return 0


def test_a_second_run_solves_nothing_and_gives_the_same_layer_and_charts(job, tmp_path):
    first, reused = analyse(job, CHARTS=str(tmp_path / "a"))
    assert reused == 0
    assert analyse(job, CHARTS=str(tmp_path / "b")) == (first, 3)
    a, b = ({path.name: path.read_bytes() for path in (tmp_path / name).iterdir()} for name in "ab")
    assert len(a) == 4
    assert a == b


def test_only_the_section_whose_ground_changed_is_solved_again(job, site):
    before, _ = analyse(job)
    steeper = site.dem(lambda east, north: acads(east * (1 + (north > 15)), north), name="steeper.tif")
    after, reused = analyse(job, DEM=steeper)
    assert reused == 2
    assert after[:2] == before[:2]
    assert after[2]["fs"] < 0.8 * before[2]["fs"]


@pytest.mark.parametrize(
    "change",
    [
        {"TARGET": 1.3},
        {"MIN_DEPTH": 2},
        {"METHODS": "ordinary"},
        {"TRAFFIC_LOAD": 10},
        {"WATER_DEPTH": 1},
        {"STRATA_ROWS": [*ACADS_SOIL[:3], 2, *ACADS_SOIL[4:]]},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_changed_setting_is_never_answered_from_the_file(job, change):
    analyse(job)
    assert analyse(job, **change)[1] == 0


def test_another_solver_s_results_are_solved_again(job, monkeypatch):
    analyse(job)
    monkeypatch.setattr(checkpoint, "SOLVER_REVISION", checkpoint.SOLVER_REVISION + 1)
    assert [analyse(job)[1] for _ in range(2)] == [0, 3]


def test_a_file_that_is_no_checkpoint_is_refused_and_left_alone(job, tmp_path):
    notes, package = tmp_path / "notes.txt", write_site(tmp_path).road
    notes.write_text("Borehole notes, which are long enough to be taken for a header. " * 5)
    for path in (notes, package):
        before = path.read_bytes()
        assert path.name in refusal("analysecorridor", **{**job, "CHECKPOINT": str(path)})
        assert path.read_bytes() == before
    assert "a file of its own" in refusal(
        "analysecorridor", **{**job, "CHECKPOINT": str(tmp_path / "o.gpkg")}, OUTPUT=str(tmp_path / "o.gpkg")
    )


def test_a_killed_run_goes_on_and_gives_the_output_of_an_unbroken_one(tmp_path):
    site, path = write_site(tmp_path), tmp_path / "run.checkpoint"
    job = {"ROAD": str(site.road), "DEM": str(site.dem), "STRATA": str(site.strata), "SPACING": 40}
    arguments = [f"{name}={value}" for name, value in job.items()]
    arguments += [f"CHECKPOINT={path}", f"OUTPUT={tmp_path / 'killed.gpkg'}", "WORKERS=1"]
    command = [sys.executable, ROOT / "scripts/qgis_process.py", "run", "slopecorridor:analysecorridor", "--"]
    with subprocess.Popen([*command, *arguments], stdout=subprocess.DEVNULL, start_new_session=True) as process:
        while not kept(path) and process.poll() is None:
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGKILL)
    assert not (tmp_path / "killed.gpkg").exists()

    resumed, reused = analyse(job, CHECKPOINT=str(path), WORKERS=2)
    assert 0 < reused < len(resumed)
    assert resumed == rows(run("analysecorridor", **job, WORKERS=1)["OUTPUT"])
