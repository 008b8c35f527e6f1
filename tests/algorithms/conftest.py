import pytest


@pytest.fixture
def site(tmp_path):
    # Imported here, so that a machine without QGIS skips these tests and still runs the engine's.
    from support.qgis_sites import Site

    return Site(tmp_path)


@pytest.fixture
def log():
    from support.qgis_app import Log

    return Log()


@pytest.fixture
def project():
    from support.qgis_app import core

    yield core.QgsProject.instance()
    core.QgsProject.instance().clear()
