"""One section: its plot, its details, and what happens if it is changed."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from qgis.PyQt.QtCore import QEvent
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import QPlainTextEdit, QWidget

from ...engine.model.errors import InputError
from ...engine.model.finding import ACT, NOTE, Finding, texts
from ...engine.studies.assessment import MARGINAL, NOT_ANALYSED, Assessment
from ...engine.studies.edits.changes import Change
from ...engine.studies.edits.edit import Edit, Edits
from ..palette import RATING_COLOURS
from ..stretch_text import side_lines
from .background import Background
from .case_chooser import CaseChooser
from .chance_view import ChanceView
from .details import plain_label, row_of, stack_in, tool_button
from .draft import Draft
from .drawer import Drawer
from .drawn_slip import Ruling, rule_on
from .edit_list import EditList
from .ground_editor import GroundEditor
from .saving import save_chart, save_section
from .search_options import SearchOptions
from .shape_table import ShapeTable
from .showing import Shown, Subject, brief_verdict, drawn_verdict, solve_drawn, verdict, work_out
from .slices_view import SlicesView
from .storm_view import StormView
from .workbench import SLICES, Workbench

_STEPS = ((QKeySequence.StandardKey.Undo, -1), (QKeySequence.StandardKey.Redo, 1))


class SectionView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.subject: Subject | None = None
        self.shown: Shown | None = None
        self.draft: Draft | None = None
        # Those of sections that were left with changes in them.
        self._drafts: list[Draft] = []
        self._remarks: list[str] = []
        self._sides = ""
        self.background, self.chooser = Background(self), CaseChooser()
        self.editor, self.shapes, self.search, self.slices = (
            GroundEditor(),
            ShapeTable(),
            SearchOptions(),
            SlicesView(),
        )
        self.edits, self.chances, self.storm = EditList(), ChanceView(), StormView()
        self.bench = Workbench(self.shapes, self.slices, self.search)
        self.chart = self.bench.plot
        self.verdict, self.remark, self.warnings = plain_label(), plain_label(), QPlainTextEdit(readOnly=True)
        self.undo_button = tool_button("mActionUndo", "", "Undo a change (Ctrl+Z)")
        self.redo_button = tool_button("mActionRedo", "", "Redo it")
        self.reset_button = tool_button("", "Reset", "Drop the changes that are not applied")
        self.apply_button = tool_button(
            "", "Apply…", "Put the changes into the layer, for this section or for more"
        )
        self.chart_button = tool_button("mActionSaveMapAsImage", "", "Save the chart, with its key…")
        self.file_button = tool_button("mActionFileSave", "", "Save the section as a file…")
        self._lay_out()
        self._connect()

    @property
    def is_busy(self) -> bool:
        return self.chart.is_busy or any(item.is_busy for item in self._backgrounds)

    @property
    def _backgrounds(self) -> list[Background]:
        return [item.background for item in (self, self.bench, self.chart, self.chances.chart, self.storm.chart)]

    def show_subject(self, subject: Subject) -> None:
        is_new = self.subject is None or self.subject.title != subject.title or subject.station is None
        self._take_subject(subject)
        self.chooser.offer(subject.analysis)
        self._refresh(is_new)

    def show_nothing(self, message: str) -> None:
        self._take_subject(None)
        self._clear("")
        self.chart.show_message(message)

    def forget(self, draft: Draft) -> None:
        """Once it is in the layer, whose own undo takes it from there."""
        self._drafts = [item for item in self._drafts if item is not draft]
        self.draft = Draft(draft.given) if self.draft is draft else self.draft

    def stop(self) -> None:
        for background in self._backgrounds:
            background.close()

    def event(self, event: Any) -> bool:
        """Takes the keys for undo and redo from QGIS, while the focus is in here."""
        if event.type() in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress):
            for keys, by in _STEPS:
                if event.matches(keys) and self.draft and (self.draft.can_undo or self.draft.can_redo):
                    self._step(by) if event.type() == QEvent.Type.KeyPress else None
                    event.accept()
                    return True
        return bool(super().event(event))

    def _lay_out(self) -> None:
        # Room for two lines, so that the plot stays still from one trial to the next.
        self.remark.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        pane, bench = QWidget(), self.bench
        steps = self.undo_button, self.redo_button, self.reset_button, self.apply_button
        row = row_of(bench.view, bench.side, None, *steps, self.chart_button, self.file_button)
        stack_in(pane, bench, row, stretched=bench, margin=0)
        self.drawer = Drawer(pane, (self.chances, self.storm))
        self.tabs = self.drawer.tabs
        pages = {"Soils": self.editor, "Shape": self.shapes, "Search": self.search, "Slices": self.slices}
        for name, page in {**pages, "Notes": self.warnings}.items():
            self.tabs.addTab(page, name)
        stack_in(self, self.chooser, self.verdict, self.remark, self.drawer, stretched=self.drawer, margin=0)

    def _connect(self) -> None:
        self.background.failed.connect(self._fail)
        for part in (self.chooser, self.search):
            part.changed.connect(self._refresh)
        for editor in (self.editor, self.shapes, self.bench):
            editor.proposed.connect(self._change)
            editor.refused.connect(self._refuse)
        self.bench.noted.connect(self._show_remarks)
        self.edits.retried.connect(self._retry)
        self.tabs.tabBarClicked.connect(self._take_tab)
        self.undo_button.clicked.connect(lambda: self._step(-1))
        self.redo_button.clicked.connect(lambda: self._step(1))
        self.reset_button.clicked.connect(self._reset)
        self.chart_button.clicked.connect(self._save_chart)
        self.file_button.clicked.connect(self._save_file)

    def _take_subject(self, subject: Subject | None) -> None:
        self._drafts += [self.draft] if self.draft and self.draft.changes else []
        section = subject.section if subject else None
        self.subject, self.draft = subject, next((item for item in self._drafts if item.given == section), None)
        self._drafts = [item for item in self._drafts if item is not self.draft]
        self.draft = self.draft or (Draft(section) if section else None)
        self.search.forget_slip()
        held = subject.edits if subject else Edits()
        self.edits.show_edits(held, bool(subject and subject.can_apply))
        self._offer(self.edits, f"Edits ({len(held.edits)})", bool(held.edits))

    def _offer(self, page: QWidget, title: str, is_wanted: bool) -> bool:
        """Whether the tab is new."""
        index = self.tabs.indexOf(page)
        if not is_wanted:
            self.tabs.removeTab(index)
        elif index < 0:
            self.tabs.insertTab(self.tabs.indexOf(self.warnings), page, title)
        else:
            self.tabs.setTabText(index, title)
        return is_wanted and index < 0

    def _take_tab(self, index: int) -> None:
        if self.tabs.widget(index) is self.slices:
            self.bench.view.setCurrentText(SLICES)

    def _change(self, changes: Sequence[Change]) -> None:
        if self.draft:
            try:
                self.draft.become(changes)
            except InputError as error:
                self._refuse(str(error))
                return
            self._refresh()

    def _retry(self, edit: Edit) -> None:
        if self.draft:
            self._change((*self.draft.changes, *edit.changes))

    def _step(self, by: int) -> None:
        if self.draft:
            self._let_go_of_slip()
            self.draft.step(by)
            self._refresh()

    def _reset(self) -> None:
        self._let_go_of_slip()
        self._change(())

    def _let_go_of_slip(self) -> None:
        """Left on show, it would be kept again as soon as it was undone."""
        if self.draft and self.search.is_one_of(self.draft.section.slips):
            self.search.forget_slip()

    def _refuse(self, reason: str) -> None:
        self._show_draft()
        self._show_remarks(f"Not changed: {reason}.")

    def _show_draft(self) -> None:
        self.editor.show_draft(self.draft)
        self.shapes.show_draft(self.draft)

    def _refresh(self, is_new: bool = False) -> None:
        subject, draft = self.subject, self.draft
        if subject is None:
            return
        self._clear("Solving…", is_new=is_new)
        try:
            if draft is None:
                raise InputError(subject.stored.status)
            analysis = self.search.narrow(self.chooser.narrow(subject.analysis))
        except InputError as error:
            self._fail(str(error))
            return
        if self.search.has_slip:
            self.background.start(partial(solve_drawn, draft.section, analysis), partial(self._take, subject))
        else:
            self.background.start(
                partial(work_out, subject, draft.changes, analysis), partial(self._take, subject)
            )

    def _clear(self, text: str, rating: str | None = None, is_new: bool = False) -> None:
        self.background.cancel()
        self.shown, self._remarks, self._sides = None, [], ""
        self._show_draft()
        self.bench.show_draft(self.draft, is_new)
        self._say(text, rating)
        self._list_warnings(self.subject.findings if self.subject else ())
        self._show_studies()

    def _show_studies(self) -> None:
        """Their tabs are there only for layers of probabilities and of critical rain."""
        subject, is_edited = self.subject, bool(self.draft and self.draft.changes)
        chances, rain = (subject.chances, subject.rain) if subject else (None, None)
        for page, title, fields in ((self.chances, "Probability", chances), (self.storm, "Rain", rain)):
            if self._offer(page, title, fields is not None):
                self.drawer.open_at(page)
        if subject and chances is not None:
            self.chances.show_fields(chances, not (is_edited or (subject.stored.refusal and chances.get("fs"))))
        if subject and rain is not None:
            others = [line.section for line in subject.others if not isinstance(line.section, str)]
            self.storm.show_fields(rain, None if is_edited else subject.section, others)

    def _fail(self, reason: str) -> None:
        self._clear(verdict(Assessment(refusal=reason)), NOT_ANALYSED)
        self.bench.show_unsolved() if self.draft else self.chart.show_message("There is no result to draw.")

    def _take(self, subject: Subject, shown: Shown) -> None:
        self.shown, is_drawn = shown, self.search.has_slip
        if is_drawn:
            self._say(drawn_verdict(shown), None)
        else:
            self._say(verdict(shown.assessment, subject.is_remedied), shown.assessment.rating)
        remarks = ["A trial, not in the layer."] * (shown.is_trial and not is_drawn)
        if shown.is_other_line:
            remarks.append(
                f"That is of another line through this point. This one is {brief_verdict(shown.own.assessment)}."
            )
        if subject.stored.results and shown.assessment.results != subject.stored.results:
            remarks.append(f"The layer says {brief_verdict(subject.stored)}.")
        lost = [
            f"Another line through this point cannot be solved: {item.section}."
            for item in subject.others
            if isinstance(item.section, str)
        ]
        self._remarks = remarks + lost
        self._sides = "" if is_drawn else " ".join(side_lines(shown.assessment))
        self.bench.show_results(shown)
        self._list_warnings(subject.findings + shown.assessment.findings)
        if is_drawn and shown.sliced and self.draft:
            self._show_remarks("Searching again, with your slip…")
            self.background.start(partial(rule_on, subject, self.draft.changes, shown), self._take_ruling)

    def _take_ruling(self, ruling: Ruling) -> None:
        if ruling.change and self.draft:
            self.draft.become((*self.draft.changes, ruling.change))
            self._show_draft()
            self._say(self.verdict.text(), None)
        self._remarks = [ruling.remark, *self._remarks] if not ruling.change else [ruling.remark]
        self._show_remarks()

    def _show_remarks(self, news: str = "") -> None:
        self.remark.setText(news or " ".join(filter(None, [*self._remarks, self.bench.note or self._sides])))

    def _say(self, text: str, rating: str | None) -> None:
        ink = "black" if rating == MARGINAL else "white"
        colours = f"background: {RATING_COLOURS[rating]}; color: {ink}" if rating else ""
        self.verdict.setText(text)
        self.verdict.setStyleSheet(f"font-weight: bold; padding: 3px; {colours}")
        draft = self.draft
        is_edited = bool(draft and draft.changes)
        self.undo_button.setEnabled(bool(draft and draft.can_undo))
        self.redo_button.setEnabled(bool(draft and draft.can_redo))
        self.reset_button.setEnabled(is_edited)
        self.apply_button.setEnabled(bool(is_edited and self.subject and self.subject.can_apply))
        self.chart_button.setEnabled(self.shown is not None and not self.search.has_slip)
        self.file_button.setEnabled(self.shown is not None)

    def _list_warnings(self, findings: tuple[Finding, ...]) -> None:
        warnings = texts(findings, ACT)
        lines = [*(f"⚠ {text}" for text in warnings), *(f"Note: {text}" for text in texts(findings, NOTE))]
        self.warnings.setPlainText("\n".join(lines))
        title = f"⚠ Warnings ({len(warnings)})" if warnings else "Notes"
        self.tabs.setTabText(self.tabs.indexOf(self.warnings), title)

    def _save_chart(self) -> None:
        if self.subject and self.shown:
            label = " (trial)" * bool(self.draft and self.draft.changes)
            self._show_remarks(save_chart(self, self.subject, self.shown, label))

    def _save_file(self) -> None:
        if self.subject and self.shown:
            self._show_remarks(save_section(self, self.subject, self.shown))
