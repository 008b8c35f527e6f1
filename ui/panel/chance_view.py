"""A section's stored probability of failure, and its tornado chart."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.PyQt.QtWidgets import QVBoxLayout, QWidget

from ..chance_text import chance_summary, percent
from ..stored_tornado import bars_in
from .chart_view import ChartView
from .details import plain_label

_NEEDED = ("probability_of_failure", "mean_fs", "sd_fs", "fs", "chance_of_change")


class ChanceView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.summary, self.chart = plain_label(), ChartView()
        self.chart.setMinimumHeight(110)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addWidget(self.summary)
        layout.addWidget(self.chart, 1)

    def show_fields(self, fields: Mapping[str, Any], is_current: bool) -> None:
        """`is_current` says that the section on show is the one that was sampled."""
        if not is_current or not all(isinstance(fields.get(key), float) for key in _NEEDED):
            self.summary.setText("")
            reason = fields.get("status") if is_current else "the section has changed; run the algorithm again"
            self.chart.show_message(f"No probability: {reason}.")
            return
        self.summary.setText(
            f"{chance_summary(fields)} Chance of another rating {percent(fields['chance_of_change'])}."
        )
        if not (bars := bars_in(fields.get("tornado"))):
            self.chart.show_message("No one input moves the factor.")
            return

        def figure(size: tuple[float, float]) -> Any:
            from ..charts.probability import tornado_chart

            return tornado_chart(bars, fields["fs"], "", size)

        self.chart.show_figure(figure)
