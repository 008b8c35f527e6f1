"""The manual's pages, shown inside QGIS."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QImage, QTextDocument
from qgis.PyQt.QtWidgets import QDialog, QPushButton, QTextBrowser, QVBoxLayout, QWidget

_FIRST_PAGE = Path(__file__).parents[1] / "README.md"
_WIDTH = 960


class _Pages(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl) -> Any:
        content = super().loadResource(kind, name)
        if kind != QTextDocument.ResourceType.ImageResource or not content:
            return content
        image = QImage.fromData(content)
        return image.scaledToWidth(min(image.width(), _WIDTH - 80), Qt.TransformationMode.SmoothTransformation)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, windowTitle="Slope Corridor manual")
        self.resize(_WIDTH, 720)
        self.pages, back = _Pages(openExternalLinks=True), QPushButton("Back", enabled=False)
        self.pages.document().setDocumentMargin(16)
        self.pages.setSource(QUrl.fromLocalFile(str(_FIRST_PAGE)))
        back.clicked.connect(self.pages.backward)
        self.pages.backwardAvailable.connect(back.setEnabled)
        layout = QVBoxLayout(self)
        layout.addWidget(back, 0, Qt.AlignmentFlag.AlignLeft)
        layout.addWidget(self.pages)
