"""Saves the section on show as a chart or as a section file. Each call gives what to tell the user."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsSettings
from qgis.PyQt.QtWidgets import QFileDialog, QWidget

from ...engine.model.errors import InputError
from ...engine.model.section_writing import write_section
from ..file_names import safe_name
from .showing import Shown, Subject

_CHART_FILTERS = "PNG image (*.png);;PDF (*.pdf);;SVG drawing (*.svg)"


def save_chart(parent: QWidget, subject: Subject, shown: Shown, label: str) -> str:
    if not (path := _ask_path(parent, "Save the chart", subject, _CHART_FILTERS)):
        return ""
    try:
        from ..charts.profile import save_profile_chart

        save_profile_chart(path, *shown.lowest, subject.title + label, subject.findings)
    except (InputError, ImportError) as error:
        return f"Not saved: {error}."
    return f"Saved {path.name}."


def save_section(parent: QWidget, subject: Subject, shown: Shown) -> str:
    """As it is loaded in the case shown, so that the file gives the factor on the screen."""
    if not (path := _ask_path(parent, "Save the section", subject, "Section file (*.json)")):
        return ""
    section, governing = shown.lowest.section, shown.assessment.governing
    try:
        write_section(path, governing.load_case.apply(section) if governing else section)
    except InputError as error:
        return f"Not saved: {error}."
    return f"Saved {path.name}" + (f", as loaded in the {governing.load_case.name} case." if governing else ".")


def _ask_path(parent: QWidget, title: str, subject: Subject, filters: str) -> Path | None:
    start = Path(QgsSettings().value("UI/lastProjectDir", str(Path.home())), safe_name(subject.title))
    dialog = QFileDialog(parent, title, str(start), filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)

    def follow(chosen: str) -> None:
        dialog.setDefaultSuffix(chosen.split("*.")[1].partition(")")[0])

    follow(filters)
    dialog.filterSelected.connect(follow)
    return Path(dialog.selectedFiles()[0]) if dialog.exec() else None
