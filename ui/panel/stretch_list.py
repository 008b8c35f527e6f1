"""The ranked stretches under target, to jump to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QSizePolicy, QStyle, QStyleOptionComboBox, QStylePainter

from ...engine.studies.stretches import Stretch
from ..chance_text import percent
from ..factors import shown_factor
from ..stretch_text import stretch_line

# In pixels.
_MARGIN, _SCROLL_BAR = 6, 40


class StretchList(QComboBox):
    # The feature of a stretch's worst section.
    picked = pyqtSignal("qlonglong")

    def __init__(self) -> None:
        super().__init__()
        self._briefs: list[str] = []
        self._features: list[set[int]] = []
        # Its long lines must not widen the panel.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.activated.connect(lambda index: self.picked.emit(self.itemData(index)))
        self.currentTextChanged.connect(self.setToolTip)

    def show_stretches(self, stretches: Sequence[Stretch[int]], chances: Mapping[int, float]) -> None:
        """`chances` are probabilities of failure, by feature."""
        self.clear()
        self._briefs, self._features = [], [{part.tag for part in stretch.parts} for stretch in stretches]
        for rank, (stretch, features) in enumerate(zip(stretches, self._features), 1):
            worst, span = stretch.worst, stretch.span
            line = f"{rank}. {stretch_line(stretch)}"
            brief = f"#{rank} {worst.side[0].upper()}: {shown_factor(worst.leading.fs)}"
            if known := [chances[feature] for feature in features if feature in chances]:
                line += f"; probability of failure up to {percent(max(known))}"
                brief += f", P {percent(max(known))}"
            self._briefs.append(brief + (f", {span[0]:.0f}–{span[1]:.0f} m" if span else ""))
            self.addItem(line, worst.tag)
        self.setVisible(bool(stretches))

    def follow(self, feature_id: int | None) -> None:
        """Names a stretch that holds this section, or none, so that no other's factor stands over it."""
        holding = [index for index, features in enumerate(self._features) if feature_id in features]
        if self.currentIndex() not in holding:
            self.setCurrentIndex(holding[0] if holding else -1)

    def text_within(self, width: int) -> str:
        """A factor that is cut short reads as another, so a narrow box gives it first."""
        index, metrics = self.currentIndex(), self.fontMetrics()
        if index >= 0 and metrics.horizontalAdvance(self.currentText()) <= width:
            return str(self.currentText())
        brief = self._briefs[index] if index >= 0 else f"Stretches under target: {self.count():,}"
        return str(metrics.elidedText(brief, Qt.TextElideMode.ElideRight, width))

    def paintEvent(self, event: Any) -> None:
        painter, option, box = QStylePainter(self), QStyleOptionComboBox(), QStyle.ComplexControl.CC_ComboBox
        self.initStyleOption(option)
        room = self.style().subControlRect(box, option, QStyle.SubControl.SC_ComboBoxEditField, self)
        option.currentText = self.text_within(room.width() - _MARGIN)
        painter.drawComplexControl(box, option)
        painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def showPopup(self) -> None:
        wanted = self.view().sizeHintForColumn(0) + _SCROLL_BAR
        self.view().setMinimumWidth(min(wanted, self.screen().availableGeometry().width()))
        super().showPopup()
