"""The manual's pages, shown inside QGIS."""

from __future__ import annotations

import re
from html import escape
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import (
    QDesktopServices,
    QImage,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextLength,
    QTextTable,
)
from qgis.PyQt.QtWidgets import QDialog, QHBoxLayout, QPushButton, QTextBrowser, QVBoxLayout, QWidget

_FIRST_PAGE = Path(__file__).parents[1] / "README.md"
_WIDTH = 980


def anchor(heading: str) -> str:
    """The name by which a link reaches a heading, as on GitHub."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class _Pages(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.document().setDocumentMargin(16)
        self.document().setUndoRedoEnabled(False)
        self.anchorClicked.connect(self.follow)
        self.sourceChanged.connect(self._finish)

    def follow(self, link: QUrl) -> None:
        # Qt knows Markdown by the file's name, which a link within a page lacks.
        address = self.source().resolved(link)
        if address.isLocalFile():
            self.setSource(address)
        else:
            QDesktopServices.openUrl(address)

    def loadResource(self, kind: int, name: QUrl) -> Any:
        content = super().loadResource(kind, name)
        if not content or name.path().endswith(".md"):
            return content
        if kind != QTextDocument.ResourceType.ImageResource:
            return f"<pre>{escape(bytes(content).decode())}</pre>"
        image = QImage.fromData(content)
        return image.scaledToWidth(min(image.width(), _WIDTH - 80), Qt.TransformationMode.SmoothTransformation)

    def _finish(self, address: QUrl) -> None:
        """Qt gives Markdown's headings no anchors, and its tables no padding."""
        edit = QTextCursor(self.document())
        edit.beginEditBlock()
        block = self.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel():
                _mark_heading(block)
            block = block.next()
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                _rule(table)
        edit.endEditBlock()
        if address.hasFragment():
            self.scrollToAnchor(address.fragment())


def _mark_heading(block: QTextBlock) -> None:
    cursor, name, spacing = QTextCursor(block), QTextCharFormat(), block.blockFormat()
    spacing.setTopMargin(18)
    spacing.setBottomMargin(6)
    cursor.setBlockFormat(spacing)
    name.setAnchor(True)
    name.setAnchorNames([anchor(block.text())])
    cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
    cursor.mergeCharFormat(name)


def _rule(table: QTextTable) -> None:
    style = table.format()
    style.setCellPadding(4)
    style.setCellSpacing(0)
    style.setBorder(1)
    style.setBorderStyle(style.BorderStyle.BorderStyle_Solid)
    style.setTopMargin(8)
    style.setBottomMargin(8)
    # Qt would give a column of sentences no more room than a column of names.
    weights = [_room_for(table, column) for column in range(table.columns())]
    share = QTextLength.Type.PercentageLength
    style.setColumnWidthConstraints([QTextLength(share, 99 * weight / sum(weights)) for weight in weights])
    table.setFormat(style)


def _room_for(table: QTextTable, column: int) -> float:
    """In letters: enough for its longest word, or for its usual text in four lines."""
    texts = [table.cellAt(row, column).firstCursorPosition().block().text() for row in range(table.rows())]
    longest = max(len(word) for text in texts for word in re.split(r"[ -]", text))
    return 2 + max(longest, sum(map(len, texts)) / len(texts) / 4)


class Manual(QDialog):
    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent, windowTitle="Slope Corridor manual")
        self.resize(_WIDTH, 680)
        self.pages, back, contents = _Pages(), QPushButton("Back", enabled=False), QPushButton("Contents")
        first = QUrl.fromLocalFile(str(_FIRST_PAGE))
        self.pages.setSource(first)
        back.clicked.connect(self.pages.backward)
        contents.clicked.connect(lambda: self.pages.setSource(first.resolved(QUrl("#manual"))))
        self.pages.backwardAvailable.connect(back.setEnabled)
        buttons, layout = QHBoxLayout(), QVBoxLayout(self)
        buttons.addWidget(back)
        buttons.addWidget(contents)
        buttons.addStretch()
        layout.addLayout(buttons)
        layout.addWidget(self.pages)
