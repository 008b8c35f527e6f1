"""The base of our parameter widgets.

When Processing's Python takes an object back from C++, it makes a new reference, and ours goes dead: Qt still
calls our methods, but we can no longer call Qt's.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.gui import QgsAbstractProcessingParameterWidgetWrapper
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtWidgets import QHBoxLayout, QWidget

_alive: dict[Callable[[], None], QObject] = {}


class Wrapper(QgsAbstractProcessingParameterWidgetWrapper):
    def __init__(self, parameter: Any, dialog_type: Any) -> None:
        super().__init__(parameter, dialog_type)
        self._address = sip.unwrapinstance(self)

    @property
    def live(self) -> Any:
        """For calling Qt's and QGIS's methods."""
        return sip.wrapinstance(self._address, QgsAbstractProcessingParameterWidgetWrapper)

    def announce(self) -> None:
        self.live.widgetValueHasChanged.emit(self.live)


def holder_of(widget: QWidget) -> QWidget:
    """To hand to Processing in the widget's place."""
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(widget)
    keep_until_deleted(holder)
    return holder


def keep_until_deleted(item: QObject, then: Callable[[], None] | None = None) -> None:
    """Qt's half still points at Python's. If that is collected first, closing the dialog crashes QGIS."""

    def release() -> None:
        del _alive[release]
        if then:
            then()

    # The function is kept too, or the collector may clear it before Qt calls it.
    _alive[release] = item
    item.destroyed.connect(release)
