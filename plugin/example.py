"""The synthetic example, made on this machine and opened as a styled project."""

from __future__ import annotations

import uuid
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsBilinearRasterResampler,
    QgsHillshadeRenderer,
    QgsLineSymbol,
    QgsProject,
    QgsRasterLayer,
    QgsReferencedRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QUrl

from ..algorithms.framework.run import require


def load_example(project: QgsProject) -> dict[str, Any]:
    """Adds its layers to an empty project, and gives the parameters of a run on them."""
    require("scipy", "to make the example")
    from ..examples.synthetic_site import LABEL, Site, write_site

    folder = Path(QgsApplication.qgisSettingsDirPath(), "slopecorridor", "example")
    # Files that are there may be open, or edited by the user.
    if not folder.exists():
        unfinished = folder.with_name(f"unfinished-{uuid.uuid4().hex[:8]}")
        write_site(unfinished)
        unfinished.rename(folder)
    site = Site.within(folder)
    if not all(path.exists() for path in site):
        write_site(folder)

    ground = QgsRasterLayer(str(site.dem), "Ground (synthetic)")
    ground.setRenderer(QgsHillshadeRenderer(ground.dataProvider(), 1, 300, 50))
    ground.resampleFilter().setZoomedInResampler(QgsBilinearRasterResampler())
    ground.resampleFilter().setZoomedOutResampler(QgsBilinearRasterResampler())
    ground.renderer().setOpacity(0.55)
    road = QgsVectorLayer(str(site.road), "Road (synthetic)", "ogr")
    road.renderer().setSymbol(QgsLineSymbol.createSimple({"line_color": "#333333", "line_width": "0.6"}))
    address = f"{QUrl.fromLocalFile(str(site.strata)).toString()}?type=csv&skipLines=1&geomType=none"
    strata = QgsVectorLayer(address, "Strata (synthetic)", "delimitedtext")
    for layer in (strata, ground, road):
        project.addMapLayer(layer, False)
        project.layerTreeRoot().insertLayer(0, layer)
    project.setTitle(LABEL)
    project.setCrs(ground.crs())
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(ground.extent(), ground.crs()))
    return {
        "ROAD": road,
        "DEM": ground,
        "STRATA": strata,
        "WATER_DEPTH": 6,
        "LOAD_CASES": ["site", "saturated"],
    }
