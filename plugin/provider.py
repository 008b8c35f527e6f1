"""The Processing provider. It loads with NumPy and GDAL alone; other packages are imported when needed."""

from __future__ import annotations

import importlib
import pkgutil
from pathlib import Path

from qgis.core import QgsProcessingModelAlgorithm, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..algorithms import tools
from ..algorithms.framework.base import Algorithm


def _algorithms() -> list[type[Algorithm]]:
    """Each algorithm is one file in algorithms/tools/."""
    found = []
    for file in pkgutil.iter_modules(tools.__path__):
        module = importlib.import_module(f"{tools.__name__}.{file.name}")
        classes = (
            item for item in vars(module).values() if isinstance(item, type) and issubclass(item, Algorithm)
        )
        found += [item for item in classes if item.__module__ == module.__name__ and "NAME" in vars(item)]
    return sorted(found, key=lambda algorithm: (algorithm.RANK, algorithm.NAME))


ALGORITHMS = _algorithms()
MODELS = Path(__file__).with_name("models")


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
        for path in sorted(MODELS.glob("*.model3")):
            model = QgsProcessingModelAlgorithm()
            if model.fromFile(str(path)):
                self.addAlgorithm(model)
