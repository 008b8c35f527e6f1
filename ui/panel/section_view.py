"""One section: its chart, its details, and what happens if it is changed."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.core import QgsSettings
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ...engine.model.errors import InputError
from ...engine.model.finding import ACT, NOTE, Finding, texts
from ...engine.model.section_writing import write_section
from ...engine.studies.assessment import MARGINAL, NOT_ANALYSED, Assessment
from ..file_names import safe_name
from ..palette import RATING_COLOURS
from ..stretch_text import side_lines
from .background import Background
from .case_chooser import CaseChooser
from .chance_view import ChanceView
from .chart_view import ChartView
from .details import SlicesView, plain_label
from .ground_editor import GroundEditor
from .showing import Shown, Subject, solve_lines, verdict, work_out
from .storm_view import StormView

_CHART_FILTERS = "PNG image (*.png);;PDF (*.pdf);;SVG drawing (*.svg)"


class SectionView(QWidget):
    # The changed section, and its results in everything that the layer was analysed for.
    applied = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.subject: Subject | None = None
        self.shown: Shown | None = None
        self.background = Background(self)
        self.chooser, self.chart, self.editor, self.slices = (
            CaseChooser(),
            ChartView(),
            GroundEditor(),
            SlicesView(),
        )
        self.verdict, self.remark, self.warnings = plain_label(), plain_label(), QPlainTextEdit(readOnly=True)
        self.reset_button, self.apply_button, self.chart_button, self.file_button = buttons = [
            QPushButton(text) for text in ("Reset", "Apply to layer", "Save chart…", "Save section…")
        ]
        self.tabs, self.chances, self.storm = QTabWidget(), ChanceView(), StormView()
        for page, name in ((self.editor, "Ground"), (self.slices, "Slices"), (self.warnings, "Warnings")):
            self.tabs.addTab(page, name)
        self._lay_out(buttons)
        self.background.failed.connect(self._fail)
        self.chooser.changed.connect(self._refresh)
        self.editor.changed.connect(self._refresh)
        self.editor.refused.connect(self.remark.setText)
        self.reset_button.clicked.connect(self._reset)
        self.apply_button.clicked.connect(self._apply)
        self.chart_button.clicked.connect(self._save_chart)
        self.file_button.clicked.connect(self._save_file)

    @property
    def is_busy(self) -> bool:
        return any(item.background.is_busy for item in (self, self.chart, self.chances.chart, self.storm.chart))

    def show_subject(self, subject: Subject) -> None:
        self.subject = subject
        self.chooser.offer(subject.analysis)
        self.editor.start_from(subject.section)
        self._refresh()

    def show_nothing(self, message: str) -> None:
        self.subject = None
        self.editor.start_from(None)
        self._clear("")
        self.chart.show_message(message)

    def stop(self) -> None:
        self.background.close()
        self.chart.background.close()
        self.chances.chart.background.close()
        self.storm.chart.background.close()

    def _lay_out(self, buttons: list[QPushButton]) -> None:
        splitter, row, layout = QSplitter(Qt.Orientation.Vertical), QHBoxLayout(), QVBoxLayout(self)
        splitter.addWidget(self.chart)
        splitter.addWidget(self.tabs)
        splitter.setSizes([300, 180])
        splitter.setStretchFactor(0, 1)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.chooser, self.verdict, self.remark):
            layout.addWidget(widget)
        layout.addWidget(splitter, 1)
        for button in buttons:
            row.addWidget(button)
        layout.addLayout(row)

    def _refresh(self) -> None:
        subject, section = self.subject, self.editor.section
        if subject is None:
            return
        if section is None:
            self._fail(subject.stored.status)
            return
        self._clear("Solving…")
        try:
            analysis = self.chooser.narrow(subject.analysis)
        except InputError as error:
            self._fail(str(error))
            return
        self.background.start(partial(work_out, subject, section, analysis), partial(self._take, subject))

    def _clear(self, text: str, rating: str | None = None) -> None:
        self.background.cancel()
        self.shown = None
        self.chart.fade()
        self._say(text, rating)
        self.remark.setText("")
        self.slices.show_rows([], "")
        self._list_warnings(self.subject.findings if self.subject else ())
        self._show_chances()
        self._show_storm()

    def _show_storm(self) -> None:
        """The tab is there only for a layer of critical rain."""
        subject, index = self.subject, self.tabs.indexOf(self.storm)
        if subject is None or subject.rain is None:
            self.tabs.removeTab(index)
            return
        if index < 0:
            self.tabs.setCurrentIndex(self.tabs.insertTab(1, self.storm, "Rain"))
        self.storm.show_fields(subject.rain, subject.section if self.editor.section == subject.section else None)

    def _show_chances(self) -> None:
        """The tab is there only for a layer of probabilities."""
        subject, index = self.subject, self.tabs.indexOf(self.chances)
        if subject is None or subject.chances is None:
            self.tabs.removeTab(index)
            return
        if index < 0:
            self.tabs.setCurrentIndex(self.tabs.insertTab(1, self.chances, "Probability"))
        is_edited = self.editor.section != subject.section or bool(
            subject.stored.refusal and subject.chances.get("fs")
        )
        self.chances.show_fields(subject.chances, not is_edited)

    def _fail(self, reason: str) -> None:
        self._clear(verdict(Assessment(refusal=reason)), NOT_ANALYSED)
        self.chart.show_message("There is no result to draw.")

    def _take(self, subject: Subject, shown: Shown) -> None:
        self.shown = shown
        self._say(verdict(shown.assessment, subject.is_remedied), shown.assessment.rating)
        remarks = ["A trial, not in the layer."] if shown.is_trial else []
        remarks += ["Another line through this point is now the lowest, and is shown."] * shown.is_other_line
        if subject.stored.results and shown.assessment.results != subject.stored.results:
            remarks.append(f"The layer says “{verdict(subject.stored)}”.")
        self.remark.setText(" ".join([*remarks, *side_lines(shown.assessment)]))
        self.chart.show_section(shown)
        self.slices.show_rows(shown.slices, shown.slices_note)
        self._list_warnings(subject.findings + shown.assessment.findings)

    def _say(self, text: str, rating: str | None) -> None:
        ink = "black" if rating == MARGINAL else "white"
        colours = f"background: {RATING_COLOURS[rating]}; color: {ink}" if rating else ""
        self.verdict.setText(text)
        self.verdict.setStyleSheet(f"font-weight: bold; padding: 3px; {colours}")
        is_edited = self.subject is not None and self.editor.section != self.subject.section
        self.reset_button.setEnabled(is_edited)
        self.apply_button.setEnabled(bool(self.shown and is_edited and self.subject and self.subject.can_apply))
        self.chart_button.setEnabled(self.shown is not None)
        self.file_button.setEnabled(self.shown is not None)

    def _list_warnings(self, findings: tuple[Finding, ...]) -> None:
        warnings = texts(findings, ACT)
        lines = [*(f"⚠ {text}" for text in warnings), *(f"Note: {text}" for text in texts(findings, NOTE))]
        self.warnings.setPlainText("\n".join(lines))
        title = f"⚠ Warnings ({len(warnings)})" if warnings else "Notes"
        self.tabs.setTabText(self.tabs.indexOf(self.warnings), title)

    def _reset(self) -> None:
        if self.subject:
            self.show_subject(self.subject)

    def _apply(self) -> None:
        if self.subject and (section := self.editor.section):
            self._clear("Solving every load case…")
            solve = partial(solve_lines, self.subject, section, self.subject.analysis)
            self.background.start(solve, self.applied.emit)

    def _save_chart(self) -> None:
        subject, shown = self.subject, self.shown
        if subject and shown and (path := self._ask_path("Save the chart", subject, _CHART_FILTERS)):
            title = subject.title + " (trial)" * (shown.section != subject.section)
            try:
                from ..charts.profile import save_profile_chart

                save_profile_chart(path, shown.section, shown.assessment, title, subject.findings)
                self.remark.setText(f"Saved {path.name}.")
            except (InputError, ImportError) as error:
                self.remark.setText(f"Not saved: {error}.")

    def _save_file(self) -> None:
        """As it is loaded in the case shown, so that the file gives the factor on the screen."""
        subject, shown = self.subject, self.shown
        if subject and shown and (path := self._ask_path("Save the section", subject, "Section file (*.json)")):
            governing = shown.assessment.governing
            try:
                write_section(path, governing.load_case.apply(shown.section) if governing else shown.section)
                case = f", as loaded in the {governing.load_case.name} case" if governing else ""
                self.remark.setText(f"Saved {path.name}{case}.")
            except InputError as error:
                self.remark.setText(f"Not saved: {error}.")

    def _ask_path(self, title: str, subject: Subject, filters: str) -> Path | None:
        start = Path(QgsSettings().value("UI/lastProjectDir", str(Path.home())), safe_name(subject.title))
        dialog = QFileDialog(self, title, str(start), filters)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)

        def follow(chosen: str) -> None:
            dialog.setDefaultSuffix(chosen.split("*.")[1].partition(")")[0])

        follow(filters)
        dialog.filterSelected.connect(follow)
        return Path(dialog.selectedFiles()[0]) if dialog.exec() else None
