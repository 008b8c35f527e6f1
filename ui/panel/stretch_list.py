"""The ranked stretches under target, to jump to."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QSizePolicy

from ...engine.studies.stretches import Stretch
from ..stretch_text import stretch_line


class StretchList(QComboBox):
    # The feature of a stretch's worst section.
    picked = pyqtSignal("qlonglong")

    def __init__(self) -> None:
        super().__init__()
        # Its long lines must not widen the panel.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.activated.connect(lambda index: self.picked.emit(self.itemData(index)))

    def show_stretches(self, stretches: Sequence[Stretch[int]]) -> None:
        self.clear()
        for rank, stretch in enumerate(stretches, 1):
            self.addItem(f"{rank}. {stretch_line(stretch)}", stretch.worst.tag)
        self.setVisible(bool(stretches))
