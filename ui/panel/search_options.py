"""A trial's minimum depth, and a slip of the user's own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QDoubleSpinBox, QLineEdit, QWidget

from ...engine.model.errors import InputError
from ...engine.model.section import DrawnSlip, Polyline
from ...engine.studies.assessment import Analysis
from ..typed_surfaces import parse_circle, parse_polyline
from .case_chooser import AS_ANALYSED
from .details import plain_label, row_of, stack_in
from .showing import for_any_shape

_AS_ANALYSED = -0.5
_ABOUT = "Draw a slip with the tools beside the plot, or type it. Clear it to search again."


class SearchOptions(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.min_depth = QDoubleSpinBox(suffix=" m", minimum=_AS_ANALYSED, maximum=500, singleStep=0.5, decimals=1)
        self.min_depth.setKeyboardTracking(False)
        self.min_depth.setSpecialValueText(AS_ANALYSED)
        self.min_depth.setValue(_AS_ANALYSED)
        self.slip = QLineEdit(
            placeholderText="A circle as x z radius, or points as x,z x,z …", clearButtonEnabled=True
        )
        self._taken = ""
        rows = row_of("Minimum depth", self.min_depth, None), row_of("Your slip", self.slip, stretched=self.slip)
        stack_in(self, *rows, plain_label(_ABOUT))
        self.layout().addStretch(1)
        self.min_depth.valueChanged.connect(lambda: self.changed.emit())
        self.slip.editingFinished.connect(lambda: self.give(self.slip.text()))
        self.slip.textEdited.connect(lambda text: None if text else self.give(""))

    @property
    def has_slip(self) -> bool:
        return bool(self._taken)

    def give(self, text: str) -> None:
        self.slip.setText(text)
        if text.strip() != self._taken:
            self._taken = text.strip()
            self.changed.emit()

    def give_circle(self, circle: tuple[float, float, float]) -> None:
        self.give(" ".join(f"{value:.10g}" for value in circle))

    def give_points(self, points: Polyline) -> None:
        self.give(" ".join(f"{x:.10g},{z:.10g}" for x, z in points))

    def forget_slip(self) -> None:
        self._taken = ""
        self.slip.clear()

    def narrow(self, analysis: Analysis) -> Analysis:
        options = analysis.options
        if self.min_depth.value() >= 0:
            options = options.with_min_depth(self.min_depth.value())
        if not self._taken:
            return replace(analysis, options=options)
        options = replace(options.with_min_depth(0), by_side=False, max_distance=None, sides=None)
        slip = self._parsed()
        analysis = replace(analysis, options=replace(options, circle=slip.circle, polyline=slip.polyline))
        return analysis if slip.circle else for_any_shape(analysis)

    def is_one_of(self, slips: Sequence[DrawnSlip]) -> bool:
        try:
            return self.has_slip and self._parsed() in slips
        except InputError:
            return False

    def _parsed(self) -> DrawnSlip:
        if "," in self._taken:
            return DrawnSlip(polyline=parse_polyline("Your slip", self._taken))
        return DrawnSlip(circle=parse_circle("Your slip", self._taken))
