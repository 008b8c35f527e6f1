"""Asks which sections a change is for and why, and says what it will mean at the others."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QDoubleSpinBox, QLineEdit, QRadioButton, QWidget

from ...engine.studies.edits.changes import Change
from ...engine.studies.edits.edit import summary
from ...engine.studies.stretches import Station
from .details import plain_label, row_of, stack_in

# In metres. A neighbour may stand on the very end of a section's stretch.
_INSIDE = 0.002


class ApplyDialog(QDialog):
    def __init__(
        self, parent: QWidget, changes: Sequence[Change], station: Station, chainages: Sequence[float]
    ) -> None:
        """`chainages` are those of the road's sections."""
        super().__init__(parent, windowTitle="Apply the change to the layer", minimumWidth=520)
        self._station, self._chainages = station, chainages
        self.note = QLineEdit(
            placeholderText="Why, and on whose word: trial pit 3, survey of 4 May…", maxLength=300
        )
        self.one, self.several = QRadioButton("This section", checked=True), QRadioButton("Chainage from")
        self.start, self.end = (QDoubleSpinBox(suffix=" m", decimals=3, singleStep=10) for _ in range(2))
        here = station.chainage or 0.0
        self.start.setRange(min(chainages, default=here), here)
        self.end.setRange(here, max(chainages, default=here))
        self.several.setEnabled(station.chainage is not None and len(chainages) > 1)
        self.count = plain_label()
        meanings = dict.fromkeys(f"• {change.MEANING}" for change in changes)
        meaning = plain_label("\n".join(["At other sections, and on lines down the fall line:", *meanings]))
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        stack_in(
            self,
            plain_label(f"Changed: {summary(changes)}."),
            row_of("Note", self.note, stretched=self.note),
            self.one,
            row_of(self.several, self.start, "to", self.end, None),
            self.count,
            meaning,
            self.buttons,
            margin=12,
        )
        self.layout().setSpacing(8)
        for box in (self.start, self.end):
            box.setValue(here)
            box.setEnabled(self.several.isEnabled())
            box.valueChanged.connect(self._take_range)
        self.several.toggled.connect(self._count)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._count()

    @property
    def span(self) -> tuple[float, float] | None:
        """For one section it is the road that the section stands for, so that closer ones would take it too."""
        here, stretch = self._station.chainage, self._station.span
        if here is None:
            return None
        if self.several.isChecked():
            return min(self.start.value(), here), max(self.end.value(), here)
        return (min(stretch[0] + _INSIDE, here), max(stretch[1] - _INSIDE, here)) if stretch else (here, here)

    def _take_range(self) -> None:
        self.several.setChecked(True)
        self._count()

    def _count(self) -> None:
        span = self.span
        count = sum(span[0] <= chainage <= span[1] for chainage in self._chainages) if span else 1
        self.count.setText(f"{count:,} section{'s' * (count != 1)} will be solved again, in every load case.")
