import os

import pytest

from support.qgis_app import qgis_process, rows


@pytest.fixture
def job(tmp_path):
    from slopecorridor.examples.synthetic_site import write_site

    site = write_site(tmp_path)
    return {
        "ROAD": site.road,
        "DEM": site.dem,
        "STRATA": site.strata,
        "SPACING": 70,
        "OUTPUT": tmp_path / "out.gpkg",
    }


def without(folder, *packages):
    """An environment in which importing these fails, as it does where they are not installed."""
    for package in packages:
        (folder / f"{package}.py").write_text(f"raise ModuleNotFoundError(name={package!r})")
    return {"PYTHONPATH": os.pathsep.join([str(folder), os.environ["PYTHONPATH"]])}


def test_the_example_has_stretches_that_stand_and_fail_and_needs_only_scipy(job, tmp_path):
    environment = without(tmp_path, "rasterio", "shapely", "matplotlib")
    done = qgis_process("analysecorridor", environment, **job, WATER_DEPTH=6, LOAD_CASES="site,saturated")
    assert done.returncode == 0, done.stderr
    sections = rows(job["OUTPUT"])
    assert sections[-1]["ch_to"] == pytest.approx(1000, rel=0.05)
    assert {row["rating"] for row in sections} == {"unstable", "marginal", "adequate"}


@pytest.mark.parametrize(
    ("missing", "named"), [(("scipy", "shapely", "matplotlib"), "scipy"), (("matplotlib",), "matplotlib")]
)
def test_a_missing_package_is_named_when_it_is_needed(job, tmp_path, missing, named):
    done = qgis_process("analysecorridor", without(tmp_path, *missing), **job, CHARTS=tmp_path / "charts")
    assert done.returncode != 0
    assert f"The Python package {named} is needed" in done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    assert not job["OUTPUT"].exists()
