"""Drives the section panel with the mouse and the keys."""

import time

from support.qgis_app import APPLICATION

# isort: split
from qgis.PyQt.QtCore import QEvent, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QLineEdit

from slopecorridor.ui.panel.apply_dialog import ApplyDialog

LEFT, RIGHT, PLAIN = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.KeyboardModifier.NoModifier


def settled(panel):
    deadline = time.monotonic() + 120
    while panel.is_busy:
        assert time.monotonic() < deadline, "the panel never finished"
        APPLICATION.processEvents()
        time.sleep(0.005)
    return panel


def factor(panel):
    return settled(panel).view.shown.assessment.fs


def open_tab(panel, page):
    tabs = panel.view.tabs
    if not (panel.view.drawer.is_open and tabs.currentWidget() is page):
        QTest.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(tabs.indexOf(page)).center())
    APPLICATION.processEvents()


def type_value(panel, heading, text, page=None, row=0):
    page = page or panel.view.editor
    open_tab(panel, page)
    table = page.table
    (column,) = (i for i in range(table.columnCount()) if table.horizontalHeaderItem(i).text() == heading)
    table.editItem(table.item(row, column))
    editor = [item for item in table.findChildren(QLineEdit) if item.isVisible()][-1]
    QTest.keyClicks(editor, text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    APPLICATION.processEvents()


def click_plot(panel, *points, button=LEFT):
    plot = panel.view.chart
    for point in points:
        QTest.mouseClick(plot, button, pos=plot.pixel(point).toPoint())


def drag(panel, start, end, keys=PLAIN):
    """Gives how far the mouse truly went, in metres, since it stops only on whole pixels."""
    plot = panel.view.chart
    first, last = (plot.pixel(point).toPoint() for point in (start, end))
    (x0, z0), (x1, z1) = plot.point(first), plot.point(last)
    QTest.mousePress(plot, LEFT, keys, first)
    # QTest's own move goes through the window system, which has no mouse here.
    move = QMouseEvent(QEvent.Type.MouseMove, QPointF(last), QPointF(last), Qt.MouseButton.NoButton, LEFT, keys)
    APPLICATION.sendEvent(plot, move)
    QTest.mouseRelease(plot, LEFT, keys, last)
    return x1 - x0, z1 - z0


def apply(panel, note="", end=None):
    """To the section on show, or from it to the chainage `end`."""

    def answer():
        (dialog,) = (item for item in panel.findChildren(ApplyDialog) if item.isVisible())
        QTest.keyClicks(dialog.note, note)
        if end is not None:
            dialog.end.selectAll()
            QTest.keyClicks(dialog.end, str(end))
        QTest.keyClick(dialog.note, Qt.Key.Key_Return)

    QTimer.singleShot(0, answer)
    QTest.mouseClick(panel.view.apply_button, LEFT)
    settled(panel)
