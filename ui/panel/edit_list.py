"""The edits that a section holds."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QListWidget, QWidget

from ...engine.studies.edits.edit import Edit, Edits
from .details import row_of, stack_in, tool_button


class EditList(QWidget):
    # Each gives an edit.
    removed = pyqtSignal(object)
    retried = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self._held, self._can_change = Edits(), False
        self.list = QListWidget(wordWrap=True, horizontalScrollBarPolicy=Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.remove_button = tool_button("", "Remove", "Take this edit off all its sections, and solve them again")
        self.retry_button = tool_button(
            "", "Try again here", "Make its changes on this section, to check and apply"
        )
        stack_in(self, self.list, row_of(self.remove_button, self.retry_button, None))
        self.list.currentRowChanged.connect(self._enable)
        self.remove_button.clicked.connect(lambda: self.removed.emit(self._chosen()))
        self.retry_button.clicked.connect(lambda: self.retried.emit(self._chosen()))

    def show_edits(self, held: Edits, can_change: bool) -> None:
        self.list.clear()
        self._held, self._can_change = held, can_change
        for edit in held.edits:
            span = (
                ", chainage {:.6g} to {:.6g} m".format(*(round(end, 1) for end in edit.span)) if edit.span else ""
            )
            reason = held.held_back.get(edit.made)
            self.list.addItem(f"{edit.made[:10]}{span}: {edit.title}." + f" ⚠ Left out: {reason}." * bool(reason))
        self.list.setCurrentRow(len(held.edits) - 1)
        self._enable()

    def _chosen(self) -> Edit | None:
        row = self.list.currentRow()
        return self._held.edits[row] if 0 <= row < len(self._held.edits) else None

    def _enable(self) -> None:
        edit = self._chosen() if self._can_change else None
        self.remove_button.setEnabled(edit is not None)
        self.retry_button.setEnabled(edit is not None and edit.made in self._held.held_back)
