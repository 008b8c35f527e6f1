"""Small parts that the panel's tabs share."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QTableWidget,
    QTableWidgetItem,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ...engine.model.errors import InputError


def plain_label(text: str = "") -> QLabel:
    """A label takes text that looks like HTML for HTML, unless it is told otherwise."""
    return QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)


def tool_button(icon: str, text: str, tip: str) -> QToolButton:
    """`icon` is one of QGIS's own, or blank."""
    button = QToolButton(text=text, toolTip=tip, accessibleName=text or tip)
    if icon:
        button.setIcon(QgsApplication.getThemeIcon(f"/{icon}.svg"))
    if icon and text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button


def row_of(*widgets: QWidget | str | None, stretched: QWidget | None = None) -> QHBoxLayout:
    """Text is a label, and None is a gap that takes the spare room."""
    row = QHBoxLayout(spacing=4)
    for widget in widgets:
        if widget is None:
            row.addStretch(1)
        else:
            row.addWidget(QLabel(widget) if isinstance(widget, str) else widget, int(widget is stretched))
    return row


def stack_in(parent: QWidget, *items: Any, stretched: QWidget | None = None, margin: int = 3) -> None:
    layout = QVBoxLayout(parent, spacing=3)
    layout.setContentsMargins(*[margin] * 4)
    for item in items:
        layout.addWidget(item, int(item is stretched)) if isinstance(item, QWidget) else layout.addLayout(item)


def number_in(text: str) -> float:
    try:
        value = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{text!r} is not a number")
    return value


class Cell(NamedTuple):
    text: str
    is_editable: bool = True
    is_bold: bool = False
    colour: str | None = None


class CellTable(QTableWidget):
    # A row, a column and what was typed there.
    typed = pyqtSignal(int, int, str)

    def __init__(self) -> None:
        super().__init__()
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.itemChanged.connect(lambda item: self.typed.emit(item.row(), item.column(), item.text()))

    def show_cells(self, headings: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
        """In place, since the cell that was just typed in must outlive its signal."""
        self.blockSignals(True)
        self.setRowCount(len(rows))
        self.setColumnCount(len(headings))
        self.setHorizontalHeaderLabels(headings)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if self.item(row, column) is None:
                    self.setItem(row, column, QTableWidgetItem())
                item, flags = self.item(row, column), Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
                font = item.font()
                font.setBold(cell.is_bold)
                item.setFont(font)
                item.setText(cell.text)
                item.setFlags(flags | Qt.ItemFlag.ItemIsEditable if cell.is_editable else flags)
                item.setData(Qt.ItemDataRole.DecorationRole, cell.colour and QColor(cell.colour))
        self.resizeColumnsToContents()
        self.blockSignals(False)
