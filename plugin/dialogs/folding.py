"""Folds a dialog's parameters by topic. A folded topic names what is set in it, so that nothing acts unseen."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from qgis.core import QgsProcessing
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QBoxLayout, QGroupBox, QLabel, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from ...algorithms.framework.compat import plain
from ...algorithms.framework.parameter_kinds import DESTINATIONS, Choice, Number, Parameter, Text


def fold(topics: Mapping[str, Sequence[str]], specs: Mapping[str, Parameter], wrappers: list[Any]) -> list[Topic]:
    """After the parameters that stay in view. One that has no topic stays where QGIS put it."""
    by_name = {wrapper.parameterDefinition().name(): wrapper for wrapper in wrappers}
    shown = [wrapper.wrappedWidget() for name, wrapper in by_name.items() if _is_in_view(specs[name])]
    page = shown[-1].parentWidget()
    column = next((item for item in page.findChildren(QBoxLayout) if item.indexOf(shown[-1]) >= 0), None)
    if column is None:
        return []
    folded = [
        Topic(title, [(specs[name], by_name[name]) for name in names if name in by_name])
        for title, names in topics.items()
    ]
    for position, topic in enumerate(folded, column.indexOf(shown[-1]) + 1):
        column.insertWidget(position, topic)
    for box in page.findChildren(QGroupBox, options=Qt.FindChildOption.FindDirectChildrenOnly):
        if not any(box.isAncestorOf(wrapper.wrappedWidget()) for wrapper in wrappers):
            box.hide()
    return folded


def _is_in_view(parameter: Parameter) -> bool:
    return not parameter.advanced and not isinstance(parameter, DESTINATIONS)


class Topic(QWidget):
    def __init__(self, title: str, members: list[tuple[Parameter, Any]]) -> None:
        super().__init__()
        self._members = members
        self.button, self.summary, self._body = QToolButton(), QLabel(), QWidget()
        self.button.setText(title)
        self.button.setCheckable(True)
        self.button.setStyleSheet("QToolButton { border: none; font-weight: bold; }")
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.summary.setTextFormat(Qt.TextFormat.PlainText)
        self.summary.setWordWrap(True)
        self.summary.setIndent(22)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        inner, outer = QVBoxLayout(self._body), QVBoxLayout(self)
        inner.setContentsMargins(22, 4, 0, 8)
        outer.setContentsMargins(0, 0, 0, 0)
        outer.setSpacing(0)
        for widget in (self.button, self.summary, self._body):
            outer.addWidget(widget)
        for _, wrapper in members:
            for widget in filter(None, (wrapper.wrappedLabel(), wrapper.wrappedWidget())):
                inner.addWidget(widget)
                widget.show()
            wrapper.widgetValueHasChanged.connect(self._refresh)
        self.button.toggled.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        is_open = self.button.isChecked()
        self.button.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self._body.setVisible(is_open)
        settings = (_setting(spec, wrapper.parameterValue()) for spec, wrapper in self._members)
        self.summary.setText("; ".join(filter(None, settings)))
        self.summary.setVisible(bool(self.summary.text()) and not is_open)


def _setting(parameter: Parameter, value: Any) -> str:
    """Empty if it is as in a new dialog."""
    value = value.sink.staticValue() if hasattr(value, "sink") else plain(value)
    if isinstance(value, list):
        value = [str(item) for item in value if plain(item) not in (None, "")]
    default = parameter.definition().defaultValue()
    if value is None or value is False or value in ("", [], default, QgsProcessing.TEMPORARY_OUTPUT):
        return ""
    if isinstance(parameter, Number) and isinstance(value, (int, float)):
        return f"{parameter.label}: {value:.10g}"
    if isinstance(parameter, (Choice, Text)) and isinstance(value, str):
        return f"{parameter.label}: {value.replace(',', ', ') if isinstance(parameter, Choice) else value}"
    return parameter.label
