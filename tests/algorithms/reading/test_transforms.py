"""Our transforms beside QGIS's own, which hold on the main thread."""

import threading

import numpy as np
import pytest

from support.qgis_app import core

from slopecorridor.algorithms.framework.crs import Crs, uncached_crs  # isort: skip
from slopecorridor.algorithms.reading.transforms import Transform  # isort: skip
from slopecorridor.engine.model.errors import InputError  # isort: skip
from qgis.PyQt.QtCore import QThread  # isort: skip

QgsCrs = core.QgsCoordinateReferenceSystem
# Ordnance Survey's seven parameters would move a point about 100 m; this made-up shift moves it about 1 km.
SHIFT = (
    "+proj=pipeline +step +inv +proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 "
    "+ellps=airy +step +proj=push +v_3 +step +proj=cart +ellps=airy +step +proj=helmert +x=1000 +y=900 +z=0 "
    "+step +inv +proj=cart +ellps=WGS84 +step +proj=pop +v_3 +step +proj=unitconvert +xy_in=rad +xy_out=deg"
)


def ours(source, target, point, context):
    crs = (Crs.of(QgsCrs(code)) for code in (source, target))
    return Transform(*crs, context.coordinateOperations())(np.array([point], float))[0]


def by_qgis(source, target, point, context):
    return tuple(core.QgsCoordinateTransform(QgsCrs(source), QgsCrs(target), context).transform(*point))


@pytest.mark.parametrize(
    ("code", "place"),
    [
        ("EPSG:3857", (9, 45)),
        ("EPSG:27700", (-3, 55)),
        ("EPSG:2927", (-122, 46.5)),
        # Northing first; south and west; west and south; and grads from Paris.
        ("EPSG:6677", (139.5, 35.5)),
        ("EPSG:5513", (15, 50)),
        ("EPSG:2053", (29, -26)),
        ("EPSG:27572", (3, 46)),
    ],
)
def test_any_order_of_axes_and_any_datum(code, place):
    context = core.QgsCoordinateTransformContext()
    on_map = by_qgis("EPSG:4326", code, place, context)
    assert ours("EPSG:4326", code, place, context) == pytest.approx(on_map, abs=1e-3)
    assert ours(code, "EPSG:4326", on_map, context) == pytest.approx(place, abs=1e-6)


def test_the_project_s_chosen_operation_holds_in_both_directions():
    usual, chosen = core.QgsCoordinateTransformContext(), core.QgsCoordinateTransformContext()
    chosen.addCoordinateOperation(QgsCrs("EPSG:27700"), QgsCrs("EPSG:4326"), SHIFT)
    for job in (("EPSG:27700", "EPSG:4326", (330_000, 600_000)), ("EPSG:4326", "EPSG:27700", (-3, 55))):
        assert ours(*job, chosen) == pytest.approx(by_qgis(*job, chosen), rel=1e-9)
        assert ours(*job, chosen) != pytest.approx(by_qgis(*job, usual), rel=1e-3)


@pytest.mark.parametrize("operation", ["+proj=noop", "+proj=pipeline +step +proj=hgridshift +grids=missing.gsb"])
def test_a_transform_that_does_nothing_or_cannot_be_made_is_an_error(operation):
    context = core.QgsCoordinateTransformContext()
    context.addCoordinateOperation(QgsCrs("EPSG:3857"), QgsCrs("EPSG:32632"), operation)
    with pytest.raises(InputError, match="from EPSG:3857 to EPSG:32632 by the operation that the project sets"):
        ours("EPSG:3857", "EPSG:32632", (1e6, 5.6e6), context)


def test_one_grid_on_two_like_datums_may_stay_where_it_is():
    moved = ours("EPSG:25832", "EPSG:32632", (5e5, 5e6), core.QgsCoordinateTransformContext())
    assert moved == pytest.approx((5e5, 5e6), abs=0.01)


@pytest.mark.parametrize(("code", "is_ours"), [("EPSG:32717", True), ("EPSG:32718", False)])
def test_a_crs_outlives_the_thread_that_first_built_it(code, is_ours):
    built, used = threading.Event(), threading.Event()

    class Thread(QThread):
        def run(self):
            if is_ours:
                with uncached_crs():
                    Crs.parse(code).for_qgis()
            else:
                QgsCrs(code)
            built.set()
            used.wait(60)

    thread = Thread()
    thread.start()
    assert built.wait(60)
    held = QgsCrs(code)
    assert held.toWkt()
    used.set()
    thread.wait()
    assert held.toWkt() or not is_ours
    assert Crs.of(held).reference().GetUTMZone() == -int(code[-2:])
    assert "UTM zone" in Crs.of(held).for_qgis().toWkt()
