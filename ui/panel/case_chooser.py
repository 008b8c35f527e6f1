"""Which load case, method and search the panel shows."""

from __future__ import annotations

from dataclasses import replace

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QDoubleSpinBox, QHBoxLayout, QLabel, QWidget

from ...engine.methods.registry import METHODS
from ...engine.model.limits import RANGES
from ...engine.model.load_cases import STANDARD_CASES, LoadCase, standard_cases
from ...engine.model.result import AUTO, CIRCULAR, NONCIRCULAR
from ...engine.studies.assessment import Analysis
from .showing import for_any_shape

AS_ANALYSED = "As analysed"


class CaseChooser(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._stored: tuple[LoadCase, ...] = ()
        self.load_case, self.method, self.search = QComboBox(), QComboBox(), QComboBox()
        self.search.addItems([AS_ANALYSED, AUTO, CIRCULAR, NONCIRCULAR])
        self.search.setToolTip("auto: the lowest slip of any shape")
        self.method.addItems([AS_ANALYSED, *METHODS])
        self.kh = QDoubleSpinBox(prefix="kh ", singleStep=0.02, decimals=3, keyboardTracking=False, visible=False)
        self.kh.setRange(0, RANGES["kh"].high)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for label, box in (("Case", self.load_case), ("Method", self.method), ("Search", self.search)):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.currentIndexChanged.connect(self._announce)
            layout.addWidget(QLabel(label))
            layout.addWidget(box, 1)
        layout.insertWidget(2, self.kh)
        self.kh.valueChanged.connect(self._announce)

    def offer(self, stored: Analysis) -> None:
        """The choice stays from one section to the next, where it can."""
        self._stored, chosen = stored.load_cases, self.load_case.currentText()
        self.blockSignals(True)
        self.load_case.clear()
        self.load_case.addItem(AS_ANALYSED)
        self.load_case.addItems(list(dict.fromkeys([*(case.name for case in self._stored), *STANDARD_CASES])))
        self.load_case.setCurrentIndex(max(self.load_case.findText(chosen), 0))
        self.blockSignals(False)

    def narrow(self, analysis: Analysis) -> Analysis:
        if self.load_case.currentIndex() > 0:
            analysis = replace(analysis, load_cases=(self._own_case() or self._standard_case(),))
        if self.method.currentIndex() > 0:
            method = METHODS[self.method.currentText()]
            options = analysis.options
            if options.search == NONCIRCULAR and not method.any_shape:
                options = replace(options, search=CIRCULAR)
            analysis = replace(analysis, methods=(method.name,), options=options)
        if self.search.currentIndex() > 0:
            options = replace(
                analysis.options, search=self.search.currentText(), circle=None, polyline=None, sides=None
            )
            analysis = replace(analysis, options=options)
            analysis = for_any_shape(analysis) if options.search == NONCIRCULAR else analysis
        return analysis

    def _own_case(self) -> LoadCase | None:
        return next((case for case in self._stored if case.name == self.load_case.currentText()), None)

    def _standard_case(self) -> LoadCase:
        """With the target and the traffic of the stored cases."""
        static = [case for case in self._stored if not case.kh]
        targets = [max(case.target for case in static)] if static else []
        (case,) = standard_cases([self.load_case.currentText()], *targets, kh=self.kh.value())
        return replace(case, surcharge=self._stored[0].surcharge, road_width=self._stored[0].road_width)

    def _announce(self) -> None:
        self.kh.setVisible(self.load_case.currentText() == "seismic" and self._own_case() is None)
        self.changed.emit()
