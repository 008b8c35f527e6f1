"""The widget that is handed to Processing, with ours inside it."""

from __future__ import annotations

from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtWidgets import QHBoxLayout, QWidget

_alive: dict[int, QObject] = {}


def holder_of(widget: QWidget) -> QWidget:
    """Python's reference to what Processing takes goes dead, so it cannot be the widget itself."""
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(widget)
    keep_until_deleted(holder)
    return holder


def keep_until_deleted(item: QObject) -> None:
    """Qt's half still points at Python's. If that is collected first, closing the dialog crashes QGIS."""
    key = id(item)
    _alive[key] = item
    item.destroyed.connect(lambda: _alive.pop(key, None))
