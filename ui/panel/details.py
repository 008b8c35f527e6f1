"""The panel's read-only parts: text, and the slice table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAbstractItemView, QLabel, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from ...engine.methods.slice_table import COLUMNS


def plain_label(text: str = "") -> QLabel:
    """A label takes text that looks like HTML for HTML, unless it is told otherwise."""
    return QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)


class SlicesView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.note, self.table = plain_label(), QTableWidget()
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addWidget(self.note)
        layout.addWidget(self.table)

    def show_rows(self, rows: Sequence[Mapping[str, float | None]], note: str) -> None:
        names = [name for name in COLUMNS if any(row[name] is not None for row in rows)]
        self.note.setText(note)
        self.table.clear()
        self.table.setRowCount(len(rows))
        self.table.setColumnCount(len(names))
        self.table.setHorizontalHeaderLabels(names)
        for column, name in enumerate(names):
            self.table.horizontalHeaderItem(column).setToolTip(COLUMNS[name])
            for index, row in enumerate(rows):
                value = row[name]
                text = "" if value is None else f"{value:.0f}" if name == "slice" else f"{value:.2f}"
                self.table.setItem(index, column, QTableWidgetItem(text))
        self.table.resizeColumnsToContents()
