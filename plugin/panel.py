"""The section panel: it joins a layer of sections, the map and the view of one section."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsFeature, QgsGeometry, QgsVectorLayer
from qgis.gui import QgsDockWidget, QgsMapCanvas, QgsMapToolIdentifyFeature
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QPoint, QRect, QSize, Qt, QTimer
from qgis.PyQt.QtWidgets import QSizePolicy, QWidget

from ..engine.studies.assessment import NOT_ANALYSED, rank
from ..engine.studies.edits.edit import Edit
from ..ui.panel.apply_dialog import ApplyDialog
from ..ui.panel.details import plain_label, row_of, stack_in, tool_button
from ..ui.panel.draft import Draft
from ..ui.panel.section_view import SectionView
from ..ui.panel.showing import Subject
from ..ui.panel.stretch_list import StretchList
from ..ui.panel.strip import ChainageStrip, Station
from .applier import Applier
from .applying import adding, removing
from .layer_choice import LayerChoice
from .line_tool import LineTool
from .one_off import TITLE, OneOff
from .section_layer import chances_of, has_sections, stations_by_road, stretches_of, subject_of

_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: -1, Qt.Key.Key_Up: 1}
_NO_LAYER = "Run Analyse slopes along a road, or add a saved layer of its sections. Or draw a line."
# In pixels.
_SHORT, _WINDOW = 760, QSize(1400, 860)


class SectionPanel(QgsDockWidget):
    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__("Slope Corridor")
        self.setObjectName("SlopeCorridorPanel")
        self._canvas = canvas
        self._layer: QgsVectorLayer | None = None
        self._roads: dict[str, list[Station]] = {}
        self._last_of_layer: Subject | None = None
        self.feature_id: int | None = None
        self.layers, self.strip, self.view = LayerChoice(has_sections), ChainageStrip(), SectionView()
        self.stretches = StretchList()
        self.one_off, self.title, self.applier = OneOff(), plain_label(), Applier()
        self._applied: Draft | None = None
        self.pick_tool, self.line_tool = QgsMapToolIdentifyFeature(canvas), LineTool(canvas)
        self.pick_button = tool_button("mActionIdentify", "Pick", "Click a section on the map")
        self.draw_button = tool_button(
            "mActionMeasure", "Draw", "Click two points on the map for a one-off section"
        )
        self.back_button = tool_button("mActionArrowLeft", "", "The section before (left arrow key)")
        self.next_button = tool_button("mActionArrowRight", "", "The next section (right arrow key)")
        self.window_button = tool_button("mActionNewMap", "Window", "Open the panel in a window, or put it back")
        # An edit sends several signals, and a saved one renumbers the features.
        self._after_edit = QTimer(self, singleShot=True, interval=0)
        self._lay_out()
        self._connect()
        self._take_layer()

    @property
    def is_busy(self) -> bool:
        return bool(
            self.view.is_busy or self.one_off.is_busy or self.applier.is_busy or self._after_edit.isActive()
        )

    def stop(self) -> None:
        self._put_tools_away()
        self._follow(None)
        self.layers.let_go()
        self.one_off.stop()
        self.applier.stop()
        self.view.stop()
        for tool in (self.pick_tool, self.line_tool):
            tool.deleteLater()

    def step(self, by: int) -> None:
        stations = [station.feature_id for road in self._roads.values() for station in road]
        if stations:
            index = stations.index(self.feature_id) + by if self.feature_id in stations else 0
            self._select(stations[min(max(index, 0), len(stations) - 1)])

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in _STEPS:
            self.step(_STEPS[event.key()])
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._make_room()

    def _lay_out(self) -> None:
        self.view.tabs.addTab(self.one_off, "Drawn line")
        self.title.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.title.setWordWrap(False)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        choices = row_of(self.layers, self.stretches, self.pick_button, self.draw_button, self.window_button)
        choices.setStretch(0, 1)
        choices.setStretch(1, 2)
        steps = row_of(self.back_button, self.title, self.next_button, stretched=self.title)
        content = QWidget()
        stack_in(content, choices, self.strip, steps, self.view, self.applier, stretched=self.view)
        self.setWidget(content)

    def _connect(self) -> None:
        for button, tool in ((self.pick_button, self.pick_tool), (self.draw_button, self.line_tool)):
            button.setCheckable(True)
            tool.setButton(button)
        self.pick_button.clicked.connect(lambda is_on: self._use(self.pick_tool, is_on))
        self.draw_button.clicked.connect(lambda is_on: self._use(self.line_tool, is_on))
        self.back_button.clicked.connect(lambda: self.step(-1))
        self.next_button.clicked.connect(lambda: self.step(1))
        self.layers.changed.connect(self._take_layer)
        self.strip.picked.connect(self._select)
        self.stretches.picked.connect(self._select)
        self.pick_tool.featureIdentified.connect(self._take_pick)
        self.line_tool.drawn.connect(self._take_line)
        self.one_off.made.connect(self._show_one_off)
        self.window_button.clicked.connect(self._use_window)
        self.view.apply_button.clicked.connect(self._ask_to_apply)
        self.view.edits.removed.connect(self._remove_edit)
        self.view.drawer.toggled.connect(self._make_room)
        self.applier.stored.connect(self._take_stored)
        self.applier.busy.connect(self.view.setDisabled)
        self._after_edit.timeout.connect(self._reload)
        self.opened.connect(self._mark)
        self.closed.connect(self._put_tools_away)

    def _use(self, tool: Any, is_on: bool) -> None:
        if is_on:
            self._canvas.setMapTool(tool)
        else:
            self._canvas.unsetMapTool(tool)
        if is_on and tool is self.line_tool:
            self.view.drawer.open_at(self.one_off)

    def _put_tools_away(self) -> None:
        self.line_tool.rub_out()
        for tool in (self.pick_tool, self.line_tool):
            self._canvas.unsetMapTool(tool)

    def _follow(self, layer: QgsVectorLayer | None) -> None:
        for watched, action in ((self._layer, "disconnect"), (layer, "connect")):
            if watched is not None and not sip.isdeleted(watched):
                getattr(watched.selectionChanged, action)(self._take_selection)
                for name in ("layerModified", "editingStopped", "subsetStringChanged", "dataChanged"):
                    getattr(getattr(watched, name), action)(self._note_edit)
        self._layer = layer
        self.pick_tool.setLayer(layer)

    def _note_edit(self) -> None:
        self._after_edit.start()

    def _take_layer(self) -> None:
        self._follow(self.layers.layer)
        self.pick_button.setEnabled(self._layer is not None)
        if self._layer is None:
            self._put_tools_away()
        self.feature_id = self._last_of_layer = None
        self._read(self._layer)
        stations = [station for road in self._roads.values() for station in road]
        selected = set(self._layer.selectedFeatureIds()) if self._layer is not None else set()
        first = self.stretches.itemData(0)
        worst = min(
            stations,
            key=lambda item: (
                item.feature_id not in selected,
                item.feature_id != first,
                rank(item.fs, item.target),
            ),
            default=None,
        )
        self._show(worst.feature_id if worst else None)

    def _read(self, layer: QgsVectorLayer | None) -> None:
        self._roads = {} if layer is None else stations_by_road(layer)
        if layer is None:
            self.stretches.show_stretches([], {})
        else:
            self.stretches.show_stretches(stretches_of(layer, self._roads), chances_of(layer))

    def _reload(self) -> None:
        if self._layer is None:
            return
        self._read(self._layer)
        if self.feature_id is not None and self._subject(self.feature_id) != self.view.subject:
            self._show(self.feature_id)
        self._update_strip()

    def _take_pick(self, feature: QgsFeature) -> None:
        self._select(feature.id())
        self.strip.setFocus()

    def _select(self, feature_id: int) -> None:
        if self._layer is None:
            return
        self._show(feature_id)
        self._layer.selectByIds([feature_id])
        on_map = self._canvas.mapSettings().layerExtentToOutputExtent(
            self._layer, self._layer.boundingBoxOfSelected()
        )
        if not self._canvas.extent().contains(on_map.center()):
            self._canvas.panToSelected(self._layer)

    def _take_selection(self) -> None:
        selected = set(self._layer.selectedFeatureIds()) if self._layer is not None else set()
        stations = [item for road in self._roads.values() for item in road if item.feature_id in selected]
        if stations and self.feature_id not in selected:
            self._show(min(stations, key=lambda item: rank(item.fs, item.target)).feature_id)
        self._update_strip()

    def _subject(self, feature_id: int | None) -> Subject | None:
        feature = None if self._layer is None or feature_id is None else self._layer.getFeature(feature_id)
        return subject_of(feature, self._layer) if feature is not None and feature.isValid() else None

    def _show(self, feature_id: int | None) -> None:
        self.one_off.cancel()
        self.line_tool.rub_out()
        subject = self._subject(feature_id)
        self.feature_id = feature_id if subject else None
        self.title.setText(subject.title if subject else "")
        self._mark()
        if subject and subject.stored.refusal:
            self._unrate(feature_id)
        if subject:
            self._last_of_layer = subject
            self.view.show_subject(subject)
        else:
            self.view.show_nothing(_NO_LAYER if self._layer is None else "Pick a section on the map.")
        self._update_strip()

    def _unrate(self, feature_id: int | None) -> None:
        """For a section that was edited in another program, which left its rating field as it was."""
        for road in self._roads.values():
            road[:] = [
                item._replace(fs=None, rating=NOT_ANALYSED) if item.feature_id == feature_id else item
                for item in road
            ]

    def _mark(self) -> None:
        if self._layer is not None and self.feature_id is not None and self.isVisible():
            self.line_tool.mark(self._layer.getGeometry(self.feature_id), self._layer)

    def _road(self) -> list[Station]:
        roads = list(self._roads.values())
        holding = (road for road in roads if any(station.feature_id == self.feature_id for station in road))
        return next(holding, roads[0] if roads else [])

    def _update_strip(self) -> None:
        selected = self._layer.selectedFeatureIds() if self._layer is not None else ()
        self.strip.show_stations(self._road(), self.feature_id, selected)
        self.stretches.follow(self.feature_id)
        self.applier.follow(self._layer)

    def _take_line(self, line: QgsGeometry) -> None:
        self.feature_id = None
        self.title.setText(TITLE)
        self.view.show_nothing("Reading the ground…")
        self._update_strip()
        self.one_off.cut(line, self._canvas.mapSettings().destinationCrs(), self._last_of_layer)

    def _show_one_off(self, subject: Subject) -> None:
        self.view.show_subject(subject)
        if subject.section:
            self.view.tabs.setCurrentWidget(self.view.editor)

    def _make_room(self) -> None:
        """In a short dock, tabs that are open under the plot take the strip's place."""
        self.strip.setHidden(self.view.drawer.is_under and self.height() < _SHORT)

    def _use_window(self) -> None:
        self.setFloating(not self.isFloating())
        if self.isFloating():
            # A floating dock is a tool window, which cannot be maximised.
            self.setWindowFlags(Qt.WindowType.Window)
            screen = self.screen().availableGeometry()
            size = _WINDOW.boundedTo(screen.size() - QSize(20, 60))
            self.setGeometry(QRect(screen.center() - QRect(QPoint(), size).center(), size))
            self.show()
        # Back among other docks' tabs, it would lie behind them.
        self.raise_()

    def _ask_to_apply(self) -> None:
        layer, feature_id, subject, draft = self._layer, self.feature_id, self.view.subject, self.view.draft
        if layer is None or feature_id is None or not (subject and subject.station and draft):
            return
        chainages = [station.chainage for station in self._road()]
        dialog = ApplyDialog(self, draft.changes, subject.station, chainages)
        if dialog.exec():
            self.applier.start(
                layer, partial(adding, layer, feature_id, draft.changes, dialog.span, dialog.note.text())
            )
            self._applied = draft
        dialog.deleteLater()

    def _remove_edit(self, edit: Edit) -> None:
        if self._layer is not None:
            self._applied = None
            self.applier.start(self._layer, partial(removing, self._layer, edit))

    def _take_stored(self) -> None:
        if self._applied is not None:
            self.view.forget(self._applied)
        self._reload()
