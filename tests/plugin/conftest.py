"""A section panel beside a real map. QGIS is imported late, so that a machine without it skips these tests."""

import sys

import pytest


@pytest.fixture
def bank_job(site):
    """The ACADS slope up to 25 m along the road, and one a third as steep beyond."""
    from support.qgis_sites import acads

    dem = site.dem(lambda east, north: acads(5 + (east - 5) / (1 + 2 * (north > 25)), north), name="bank.tif")
    return site.job(ROAD=site.road([(0, 0), (0, 40)]), DEM=dem, LOAD_CASES="site,saturated")


@pytest.fixture
def saved(bank_job, tmp_path):
    from support.qgis_app import run

    run("analysecorridor", **bank_job, OUTPUT=str(tmp_path / "saved.gpkg"))
    return tmp_path / "saved.gpkg"


@pytest.fixture
def layer(saved, project):
    from support.qgis_app import core

    return project.addMapLayer(core.QgsVectorLayer(str(saved), "Sections"))


@pytest.fixture
def canvas(layer):
    from qgis.gui import QgsMapCanvas
    from qgis.PyQt import sip

    canvas = QgsMapCanvas()
    canvas.setDestinationCrs(layer.crs())
    canvas.resize(600, 400)
    canvas.show()
    canvas.setLayers([layer])
    canvas.setExtent(layer.extent().buffered(20))
    canvas.freeze()
    yield canvas
    sip.delete(canvas)


@pytest.fixture
def panel(canvas, monkeypatch):
    from qgis.PyQt.QtCore import QEvent

    from slopecorridor.plugin.panel import SectionPanel
    from support.panel import APPLICATION, settled

    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: errors.append(error))
    panel = SectionPanel(canvas)
    panel.resize(620, 800)
    panel.show()
    yield settled(panel)
    panel.stop()
    panel.deleteLater()
    APPLICATION.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert errors == []
