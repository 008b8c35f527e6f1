"""A section's stored storm, with a slider that steps through it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QSlider, QVBoxLayout, QWidget

from ...engine.model.section import Section
from ...engine.studies.rain.frames import Frames
from ..factors import shown_factor
from ..rain_text import storm_summary, threshold_summary
from .chart_view import ChartView
from .details import plain_label


class StormView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.summary, self.moment, self.chart = plain_label(), plain_label(), ChartView()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Time in the storm")
        self._shown: tuple[Sequence[Section], Frames] | None = None
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        for widget in (self.summary, self.chart, self.slider, self.moment):
            layout.addWidget(widget, int(widget is self.chart))
        self.slider.valueChanged.connect(self._step)

    def show_fields(
        self, fields: Mapping[str, Any], section: Section | None, others: Sequence[Section] = ()
    ) -> None:
        """With no section, the one on show is not the one that the rain fell on. `others` are its other lines."""
        frames = Frames.from_json(fields.get("storm"))
        self._shown = ((section, *others), frames) if section and frames else None
        self.summary.setText(f"{storm_summary(fields)} {threshold_summary(fields)}" if section else "")
        self.slider.setVisible(bool(self._shown))
        self.moment.setText("")
        if not (section and frames):
            changed = "The section has changed; run the algorithm again."
            self.chart.show_message("There is no storm to step through." if section else changed)
            return
        self.slider.setRange(0, frames.shown - 1)
        self.slider.setValue(min(range(frames.shown), key=frames.fs.__getitem__))
        self._step()

    def _step(self) -> None:
        if self._shown is None:
            return
        (lines, frames), frame = self._shown, self.slider.value()
        line = frames.line_of(frame)
        where = ", on another line through this point of the road" * (line > 0)
        self.moment.setText(
            f"At {frames.hours[frame]:.1f} h: rain {frames.rain[frame]:.1f} mm/h, "
            f"factor {shown_factor(frames.fs[frame])}{where}."
        )
        if line >= len(lines):
            self.chart.show_message("That line's model cannot be read; run the algorithm again.")
            return

        def figure(size: tuple[float, float]) -> Any:
            from ..charts.rain import frame_chart

            return frame_chart(lines[line], frames, frame, size)

        self.chart.show_figure(figure)
