"""The ZIP and the wheel, installed outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from slopecorridor.algorithms.jobs import cluster_worker
from slopecorridor.examples.synthetic_site import write_site
from slopecorridor.scripts.build_zip import build
from support.desktop import needs_desktop, run_in_desktop
from support.qgis_app import qgis_process, rows, run
from support.shared import ROOT

AWAY_FROM_CHECKOUT = {
    name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "QGIS_PLUGINPATH")
}


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return build(tmp_path_factory.mktemp("dist"))


def test_the_zip_meets_the_plugin_repository_s_rules(archive):
    names = zipfile.ZipFile(archive).namelist()
    assert archive.stat().st_size < 25e6
    assert {name.split("/")[0] for name in names} == {"slopecorridor"}
    assert {f"slopecorridor/{name}" for name in ("LICENSE", "metadata.txt", "__init__.py")} <= set(names)
    assert [name for name in names if "__pycache__" in name or "/." in name] == []
    source = [
        path for folder in ("algorithms", "cli", "engine", "plugin", "ui") for path in (ROOT / folder).rglob("*.*")
    ]
    wanted = {f"slopecorridor/{path.relative_to(ROOT).as_posix()}" for path in source if path.suffix != ".pyc"}
    assert wanted - set(names) == set()


@pytest.mark.parametrize("has_rasterio", [True, False])
def test_the_main_job_runs_from_the_zip(archive, tmp_path, has_rasterio):
    zipfile.ZipFile(archive).extractall(tmp_path / "plug-ins é")
    if not has_rasterio:
        (tmp_path / "rasterio.py").write_text("raise ModuleNotFoundError(name='rasterio')")
    site = write_site(tmp_path / "site")
    job = {"ROAD": str(site.road), "DEM": str(site.dem), "STRATA": str(site.strata), "SPACING": 70}
    environment = {"QGIS_PLUGINPATH": str(tmp_path / "plug-ins é"), "PYTHONPATH": str(tmp_path)}
    outputs = {"OUTPUT": tmp_path / "out.gpkg", "REPORT": tmp_path / "report.html"}
    done = qgis_process("analysecorridor", environment, **job, **outputs, WORKERS=2)
    assert done.returncode == 0, done.stderr
    assert "Working in 2 processes" in done.stdout
    assert "Stretches under target" in outputs["REPORT"].read_text(encoding="utf-8")
    from_checkout = rows(run("analysecorridor", **job, WORKERS=1)["OUTPUT"])
    assert [row["fs"] for row in rows(outputs["OUTPUT"])] == [row["fs"] for row in from_checkout]


@needs_desktop
def test_a_new_user_installs_runs_the_example_and_removes_it_in_desktop_qgis(archive, tmp_path):
    environment = {**AWAY_FROM_CHECKOUT, "WALK_ZIP": str(archive), "WALK_RESULT": str(tmp_path / "seen.json")}
    run_in_desktop("desktop_walk.py", tmp_path, environment)
    seen = json.loads((tmp_path / "seen.json").read_text())
    assert seen["errors"] == []
    assert seen["ratings"] == ["adequate", "marginal", "unstable"]
    assert seen["renderer"] == "RuleRenderer"
    assert seen["verdict"].startswith("Unstable")
    assert seen["are_tabs"] == [True, True]
    assert seen["loaded"]["objects"] > 0
    assert seen["loaded"]["menus"] == ["&Slope Corridor"]
    assert seen["unloaded"] == {"objects": 0, "menus": [], "provider": False}


def test_pip_installs_the_whole_engine_and_a_command_that_needs_no_qgis(tmp_path):
    unwanted = shutil.ignore_patterns(".*", "build", "dist", "tests", "__pycache__")
    source, target = shutil.copytree(ROOT, tmp_path / "any name", ignore=unwanted), tmp_path / "installed"
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target", target]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, source], env=AWAY_FROM_CHECKOUT, check=True)
    modules = {path.relative_to(ROOT) for path in (ROOT / "engine").rglob("*.py")}
    assert [module for module in modules if not (target / "slopecorridor" / module).exists()] == []
    for package in ("qgis", "osgeo"):
        (target / f"{package}.py").write_text(f"raise ModuleNotFoundError(name={package!r})")
    problem = json.loads((ROOT / "tests/verification/problems/acads_1a.json").read_text())
    (tmp_path / "acads.json").write_text(json.dumps(problem["section"]))
    command = [target / "bin/slopecorridor", "section", "acads.json", "--json", "--chart", "chart.svg"]
    environment = {**AWAY_FROM_CHECKOUT, "PYTHONPATH": str(target)}
    done = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, check=True)
    assert json.loads(done.stdout)["fs"] == pytest.approx(0.985, abs=0.005)
    assert (tmp_path / "chart.svg").exists()
    # As a cluster's worker, it has every job, and counts as the same code.
    jobs = [f"slopecorridor.algorithms.jobs.{path.stem}" for path in (ROOT / "algorithms/jobs").glob("*_job.py")]
    script = f"import {', '.join(jobs)}, {cluster_worker.INSTALLED_AS} as worker; print(worker.CODE)"
    code = subprocess.check_output([sys.executable, "-c", script], env=environment, cwd=tmp_path, text=True)
    assert code.strip() == cluster_worker.CODE
