"""Solves edited sections in the background, with its progress in a line of the panel, and stores them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QWidget

from ..engine.model.codes.edits import EDIT_HELD_BACK, EDITED_IN_PART
from ..engine.model.errors import InputError
from ..ui.panel.background import Background
from ..ui.panel.details import plain_label, row_of, stack_in, tool_button
from .applying import Rework, store

_MISFITS = (EDIT_HELD_BACK.name, EDITED_IN_PART.name)


class Applier(QWidget):
    stored = pyqtSignal()
    busy = pyqtSignal(bool)
    _progressed = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self._background = Background(self)
        # The layer whose unsaved edits the notice is about.
        self._edited: QgsVectorLayer | None = None
        self.notice, self.cancel_button = plain_label(), tool_button("", "Cancel", "Leave the layer as it is")
        self.save_button = tool_button("mActionSaveEdits", "Save", "Save the layer's edits, and stop editing it")
        self.close_button = tool_button("mIconClose", "", "Hide this")
        buttons = self.cancel_button, self.save_button, self.close_button
        stack_in(self, row_of(self.notice, *buttons, stretched=self.notice), margin=0)
        self.hide()
        self._progressed.connect(lambda text: self._say(text) if self.is_busy else None)
        self._background.failed.connect(self._fail)
        self.cancel_button.clicked.connect(lambda: self._fail("it was cancelled"))
        self.save_button.clicked.connect(self._save)
        self.close_button.clicked.connect(self.hide)

    @property
    def is_busy(self) -> bool:
        return self._background.is_busy

    def start(self, layer: QgsVectorLayer, plan: Callable[[], Rework]) -> None:
        try:
            rework = plan()
        except InputError as error:
            self._fail(str(error))
            return

        def tell(count: int) -> None:
            self._progressed.emit(f"Solving every load case: {count:,} of {len(rework.records):,} sections…")

        self._edited = None
        self._background.start(partial(rework.solve, tell), partial(self._store, layer, rework))
        tell(0)

    def follow(self, layer: QgsVectorLayer | None) -> None:
        if self._edited is not None and not (layer is self._edited and self._edited.isModified()):
            self._edited = None
            self.hide()

    def stop(self) -> None:
        self._background.close()

    def _store(self, layer: QgsVectorLayer, rework: Rework, solved: dict[int, Any]) -> None:
        try:
            if sip.isdeleted(layer):
                raise InputError("the layer was removed")
            store(layer, rework, solved)
        except InputError as error:
            self._fail(str(error))
            return
        misfits = sum(any(item.code in _MISFITS for item in one.findings) for one, _ in solved.values())
        self._edited = layer
        left_out = f" ⚠ An edit does not wholly fit {misfits:,} of them; see their notes." * bool(misfits)
        self._say(
            f"Not yet saved: {len(solved):,} changed.{left_out} New stretches and the report need a new run."
        )
        self.stored.emit()

    def _save(self) -> None:
        layer = self._edited
        if layer is not None and not sip.isdeleted(layer) and not layer.commitChanges():
            self._say(f"Not saved: {' '.join(layer.commitErrors())}")

    def _fail(self, reason: str) -> None:
        self._background.cancel()
        self._edited = None
        self._say(f"Not applied: {reason}.")

    def _say(self, text: str) -> None:
        self.notice.setText(text)
        self.cancel_button.setVisible(self.is_busy)
        self.close_button.setVisible(not self.is_busy)
        self.save_button.setVisible(self._edited is not None)
        self.busy.emit(self.is_busy)
        self.show()
