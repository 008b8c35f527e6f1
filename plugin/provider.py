"""The Processing provider. It loads with NumPy and GDAL alone; other packages are imported when needed."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..algorithms.analyse_corridor import AnalyseCorridor
from ..algorithms.analyse_sections import AnalyseSections
from ..algorithms.assign_strata import AssignStrata
from ..algorithms.extract_profiles import ExtractProfiles
from ..algorithms.sections_along_road import SectionsAlongRoad

ALGORITHMS = (AnalyseCorridor, SectionsAlongRoad, ExtractProfiles, AssignStrata, AnalyseSections)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "slopecorridor"

    def name(self) -> str:
        return "Slope Corridor"

    def svgIconPath(self) -> str:
        return str(Path(__file__).with_name("icon.svg"))

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
