import numpy as np
import pytest
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QDateTime, Qt

from support.qgis_app import core, refusal, rows, run
from support.qgis_sites import text_file

STRATA = (
    "name,thickness,unit_weight,cohesion,friction_angle,permeability,diffusivity,model\n"
    "<b>sand,1.5,20,0,33,1e-5,1e-4,\nrock,,24,,,,,bedrock\n"
)
GRADIENTS = (0.2, 0.5, 0.8)
QUICK = {"SEARCH": "circular", "WORKERS": 1}
RECORD = "date,rain\n" + "".join(f"2024-07-{day},{mm}\n" for day, mm in ((13, 5), (14, 200), (15, 0)))


def banks(east, north):
    return 100 + np.clip(east - 5, 0, 20) * np.array(GRADIENTS)[np.clip(np.round(north / 10), 0, 2).astype(int)]


def sections(site, strata=STRATA):
    job = site.job(ROAD=site.road([(0, 0), (0, 20)]), DEM=site.dem(banks, name="banks.tif"), STRATA_ROWS=None)
    return run("analysecorridor", **job | QUICK, STRATA=text_file(site.folder, "s.csv", strata), SPACING=10)[
        "OUTPUT"
    ]


def test_a_road_under_a_record_from_the_map_to_the_report(site, tmp_path):
    from slopecorridor.plugin.section_layer import subject_of
    from slopecorridor.ui.panel.storm_view import StormView

    given = {"SECTIONS": sections(site), "RAIN": text_file(site.folder, "rain.csv", RECORD), **QUICK}
    assert "give [RAIN_UNIT]" in refusal("rainfall", **given)
    found = run("rainfall", **given, RAIN_UNIT="mm", STORM=str(tmp_path / "storm.gpkg"))
    gentle, middle, steep = rows(found["OUTPUT"])
    assert gentle["threshold_reason"] == "stands even with water up to the ground"
    assert steep["status"] == "fails with no rain"
    assert middle["fs_start"] > 1 > middle["fs_min"]
    assert middle["failure_time"].startswith("2024-07-14")
    assert middle["critical_rain_24h"] < middle["rain_to_failure"] < 205

    storm = core.QgsVectorLayer(found["STORM"])
    # As the desktop does. The constructor's own loading of a style drops its temporal settings.
    storm.loadDefaultStyle()
    context = core.QgsVectorLayerTemporalContext()
    context.setLayer(storm)
    for day, rating in ((13, "marginal"), (15, "unstable")):
        times = (
            QDateTime.fromString(f"2024-07-{day}T12:{minute}:00", Qt.DateFormat.ISODate) for minute in (10, 11)
        )
        shown = storm.temporalProperties().createFilterString(context, core.QgsDateTimeRange(*times))
        assert [feature["rating"] for feature in storm.getFeatures(shown)] == ["adequate", rating, "unstable"]

    subject, view = subject_of(list(found["OUTPUT"].getFeatures())[1], found["OUTPUT"]), StormView()
    view.show_fields(subject.rain, subject.section)
    assert "factor 0." in view.moment.text()
    view.slider.setValue(0)
    assert view.moment.text().startswith("At 0.0 h: rain 0.0 mm/h, factor 1.")
    view.chart.background.close()
    sip.delete(view)

    run("report", SECTIONS=found["OUTPUT"], REPORT=str(tmp_path / "report.html"), WORKERS=1)
    part = (tmp_path / "report.html").read_text(encoding="utf-8").partition('id="rain"')[2]
    assert (
        part.index("fails with no rain")
        < part.index(f">{middle['critical_rain_24h']:.0f}<")
        < part.index("stands even")
    )


@pytest.mark.parametrize(
    ("storm", "message"), [({"INTENSITY": 5}, "needs both its intensity"), ({}, "<b>sand needs a diffusivity")]
)
def test_what_is_missing_is_named(site, storm, message):
    assert message in refusal("rainfall", SECTIONS=sections(site, STRATA.replace("1e-4", "")), **storm, **QUICK)


def test_every_line_that_was_tried_gets_the_rain(site, monkeypatch):
    """The hillside falls at 1 in 2, and at 0.4 square to the road."""
    from slopecorridor.engine.studies.rain import lines

    factors, study = [], lines.rainfall_of

    def recorded(*arguments):
        outcome = study(*arguments)
        factors.append(outcome.rainfall.figures["fs_start"])
        return outcome

    monkeypatch.setattr(lines, "rainfall_of", recorded)
    dem = site.dem(lambda east, north: 0.4 * east + 0.3 * north, name="plane.tif")
    job = site.job(DEM=dem, STRATA_ROWS=None, STRATA=text_file(site.folder, "s.csv", STRATA), SPACING=1000)
    given = run("analysecorridor", **job | QUICK)["OUTPUT"]
    (row,) = rows(run("rainfall", SECTIONS=given, METHODS=["infinite-slope"], **QUICK)["OUTPUT"])
    dry = np.tan(np.radians(33)) / 0.5
    assert (row["fs_start"], row["fs_soaked"]) == pytest.approx((dry, dry * (1 - 9.81 / 20)), rel=0.01)
    assert factors == pytest.approx([dry, dry * 0.5 / 0.4], rel=0.01)


def test_the_panel_draws_the_line_that_governs_a_frame(monkeypatch):
    from slopecorridor.engine.studies.rain.frames import Frames
    from slopecorridor.ui.charts import rain
    from slopecorridor.ui.panel.storm_view import StormView

    frames = Frames("", None, 1, (0, 1), (0, 5), (1.2, 0.9), (0, 1), ((), ()), lines=(0, 1))
    view = StormView()
    monkeypatch.setattr(rain, "frame_chart", lambda section, *_: section)
    drawn = []
    monkeypatch.setattr(view.chart, "show_figure", lambda figure: drawn.append(figure((4, 3))))
    view.show_fields({"storm": frames.to_json()}, "own", ["other"])
    assert (drawn[-1], "on another line" in view.moment.text()) == ("other", True)
    view.slider.setValue(0)
    assert (drawn[-1], "on another line" in view.moment.text()) == ("own", False)
    view.chart.background.close()
    sip.delete(view)
