"""Text for the PDF: its font, its measure and its breaking into lines. Lengths are in tenths of a point."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import matplotlib
from qgis.PyQt.QtGui import QFont, QFontDatabase, QFontInfo, QFontMetricsF

POINT = 10
RESOLUTION = 72 * POINT
_FAMILY = "DejaVu Sans"
_LEADING = 1.32


def load_font() -> None:
    """That of the charts, which comes with matplotlib. Pages are then alike even with no system fonts."""
    if QFontInfo(QFont(_FAMILY)).family() != _FAMILY:
        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
            QFontDatabase.addApplicationFont(str(Path(matplotlib.get_data_path(), "fonts", "ttf", name)))


class Face:
    def __init__(self, device: Any, points: float, is_bold: bool) -> None:
        font = QFont(_FAMILY)
        font.setPixelSize(max(round(points * POINT), 1))
        font.setBold(is_bold)
        # So that a line is as long as the sum of its words.
        font.setKerning(False)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        # Any spacing at all keeps Qt from joining ff and fi, which a search of the text would miss.
        font.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, 0.02)
        self.font = QFont(font, device)
        self.metrics = QFontMetricsF(self.font, device)
        self.line = points * POINT * _LEADING
        self.baseline = self.line / 2 + 0.35 * points * POINT
        self._widths: dict[str, float] = {}

    def width(self, text: str) -> float:
        if text not in self._widths:
            self._widths[text] = self.metrics.horizontalAdvance(text)
        return self._widths[text]

    def wrap(self, text: str, width: float) -> list[str]:
        """At spaces, and within a word only if it has no room on a line of its own."""
        lines, used, space = [""], 0.0, self.width(" ")
        for word in re.findall(r"[^ \t\r\n]+", text):
            gap = " "
            for piece in [word] if self.width(word) <= width + 1 else word:
                extra = self.width(piece) + space * len(gap)
                if lines[-1] and used + extra <= width + 1:
                    lines[-1], used = lines[-1] + gap + piece, used + extra
                else:
                    lines[-1:], used = [*filter(None, lines[-1:]), piece], self.width(piece)
                gap = ""
        return lines


class Faces:
    def __init__(self, device: Any) -> None:
        self._device = device
        self._made: dict[tuple[float, bool], Face] = {}

    def __call__(self, points: float, is_bold: bool = False) -> Face:
        if (points, is_bold) not in self._made:
            self._made[points, is_bold] = Face(self._device, points, is_bold)
        return self._made[points, is_bold]
