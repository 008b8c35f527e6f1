"""Tabs that fold away under the plot where there is little room, and stand beside it where there is more."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QSizePolicy, QSplitter, QTabWidget, QToolButton, QWidget

# In pixels.
_WIDE, _TALL, _BESIDE = 900, 480, 470
# Of the height, when they are open under the plot: for a table, and for a chart.
_SHARE, _CHART_SHARE = 0.42, 0.5


class Drawer(QSplitter):
    toggled = pyqtSignal()

    def __init__(self, main: QWidget, charts: Sequence[QWidget]) -> None:
        """`charts` are the pages that take the place of `main` where there is no room to read both."""
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.tabs, self.button = QTabWidget(), QToolButton(autoRaise=True, toolTip="Show or hide the tabs")
        self.tabs.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.tabs.setCornerWidget(self.button)
        self.addWidget(main)
        self.addWidget(self.tabs)
        self.setStretchFactor(0, 1)
        # None until its size is known.
        self._is_wanted: bool | None = None
        self._main, self._charts = main, charts
        self._arranged: tuple[bool, ...] = ()
        self.tabs.currentChanged.connect(self._arrange)
        self.tabs.tabBarClicked.connect(
            lambda index: self.set_open(not self.is_open or index != self.tabs.currentIndex())
        )
        self.button.clicked.connect(lambda: self.set_open(not self.is_open))

    @property
    def is_open(self) -> bool:
        return bool(self._is_wanted) or self.is_beside

    @property
    def is_beside(self) -> bool:
        return bool(self.orientation() == Qt.Orientation.Horizontal)

    @property
    def is_under(self) -> bool:
        return self.is_open and not self.is_beside and not self._main.isHidden()

    def open_at(self, page: QWidget) -> None:
        self.tabs.setCurrentWidget(page)
        self.set_open(True)

    def set_open(self, is_open: bool) -> None:
        if is_open != self.is_open:
            self._is_wanted = is_open
            self._arrange()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        if self._is_wanted is None or (self.width() > _WIDE) != self.is_beside:
            self._is_wanted = self.height() > _TALL if self._is_wanted is None else self._is_wanted
            self.setOrientation(Qt.Orientation.Horizontal if self.width() > _WIDE else Qt.Orientation.Vertical)
        self._arrange()

    def _arrange(self) -> None:
        has_chart = self.is_open and not self.is_beside and self.tabs.currentWidget() in self._charts
        is_alone = has_chart and self.height() < _TALL
        # Otherwise the divider stays where the user put it.
        if self._is_wanted is None or self._arranged == (
            now := (self.is_open, self.is_beside, has_chart, is_alone)
        ):
            return
        self._arranged = now
        self._main.setHidden(is_alone)
        bar = self.tabs.tabBar().sizeHint().height()
        self.tabs.setMinimumHeight(bar)
        self.tabs.setMaximumHeight(16_000 if self.is_open else bar)
        self.button.setArrowType(Qt.ArrowType.DownArrow if self.is_open else Qt.ArrowType.UpArrow)
        self.button.setVisible(not self.is_beside)
        room = self.width() if self.is_beside else self.height()
        beside = max(_BESIDE, self.tabs.tabBar().sizeHint().width() + 4)
        share = _CHART_SHARE if has_chart else _SHARE
        taken = beside if self.is_beside else round(share * max(room, _TALL - 100)) if self.is_open else bar
        self.setSizes([max(room - taken, 1), taken])
        self.toggled.emit()
