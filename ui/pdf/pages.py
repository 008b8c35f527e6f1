"""Breaks a report into numbered pages, and writes them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path

from qgis.PyQt.QtCore import QBuffer, QIODevice, QMarginsF, QPointF, QRectF
from qgis.PyQt.QtGui import QColor, QPageSize, QPainter, QPdfWriter

from ..report.blocks import Document, Part, Text
from .figures import draw_figure
from .fonts import POINT, RESOLUTION, Faces
from .strips import GREY, HEIGHT, RULE, SMALL, WIDTH, Mark, Patch, Strip, Typesetter, Words

_LEFT, _TOP, _FOOT = 42 * POINT, 36 * POINT, 12 * POINT
# Strips, each with its distance down the page.
Page = list[tuple[float, Strip]]


def write_pdf(path: Path, document: Document, stop_if_cancelled: Callable[[], None]) -> None:
    # Qt says nothing when it cannot write a file, so Python writes it.
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(RESOLUTION)
    writer.setTitle(document.title)
    writer.setCreator(document.byline)
    faces, painter = Faces(writer), QPainter(writer)
    try:
        pages = paginated(document, Typesetter(faces))
        for number, page in enumerate(pages, 1):
            stop_if_cancelled()
            if number > 1:
                writer.newPage()
            for top, strip in [*page, (HEIGHT + _FOOT, _foot(document, f"Page {number} of {len(pages)}", faces))]:
                for mark in strip.marks:
                    _paint(painter, mark, _TOP + top, faces)
    finally:
        painter.end()
    path.write_bytes(bytes(buffer.data()))


def paginated(document: Document, typesetter: Typesetter) -> list[Page]:
    flow = _Flow()
    flow.add([typesetter.heading(document.title, 17), *typesetter.title_block(document.title_block)])
    for part in document.first_page:
        _add_part(flow, part, typesetter)
    flow.start_page()
    # Set with no page numbers at first, which take no more room.
    flow.add([typesetter.heading("Contents", 12, True)])
    first_line, listing = len(flow.pages[-1]), flow.pages[-1]
    flow.add(typesetter.contents_line(part.heading, 0) for part in document.parts)
    for line, part in enumerate(document.parts, first_line):
        listing[line] = listing[line][0], typesetter.contents_line(part.heading, _add_part(flow, part, typesetter))
    return flow.pages


def _add_part(flow: _Flow, part: Part, typesetter: Typesetter) -> int:
    """Gives the number of the page on which it starts."""
    heading, before = typesetter.heading(part.heading, 12, True), len(flow.pages) - 1
    strips = [heading]
    for block, following in zip_longest(part.blocks, part.blocks[1:]):
        # The words under a heading stay with what they introduce.
        introduces = isinstance(block, Text) and following is not None and strips[-1].stays_with_next
        strips += [
            strip._replace(stays_with_next=True) if introduces else strip for strip in typesetter.strips(block)
        ]
    flow.add(strips)
    pages = enumerate(flow.pages[before:], before + 1)
    return next(number for number, page in pages if any(strip is heading for _, strip in page))


class _Flow:
    def __init__(self) -> None:
        self.pages: list[Page] = [[]]
        self._depth = 0.0

    def start_page(self) -> None:
        if self.pages[-1]:
            self.pages.append([])
            self._depth = 0.0

    def add(self, strips: Iterable[Strip]) -> None:
        for group in _kept_together(strips):
            if any(strip.starts_page for strip in group):
                self.start_page()
            is_too_tall = sum(strip.height for strip in group) > HEIGHT
            for some in [[strip] for strip in group] if is_too_tall else [group]:
                self._place(some)

    def _place(self, group: Sequence[Strip]) -> None:
        if self._depth + sum(strip.height for strip in group) > HEIGHT:
            if not any(strip.marks for strip in group):
                return
            self.start_page()
            group = [group[0].head, *group] if group[0].head else group
        for strip in group:
            self.pages[-1].append((self._depth, strip))
            self._depth += strip.height


def _kept_together(strips: Iterable[Strip]) -> Iterator[list[Strip]]:
    group: list[Strip] = []
    for strip in strips:
        group.append(strip)
        if not strip.stays_with_next:
            yield group
            group = []
    yield group


def _foot(document: Document, number: str, faces: Faces) -> Strip:
    face = faces(SMALL)
    text = f"{face.wrap(document.title, WIDTH / 2)[0]} · {document.byline}"
    words = [
        Words(0, face.line, text, face, GREY),
        Words(WIDTH - face.width(number), face.line, number, face, GREY),
    ]
    return Strip(face.line, [Patch((0, 0, WIDTH, POINT / 2), RULE), *words])


def _paint(painter: QPainter, mark: Mark, top: float, faces: Faces) -> None:
    if isinstance(mark, Words):
        painter.setFont(mark.face.font)
        painter.setPen(QColor(mark.colour))
        painter.drawText(QPointF(_LEFT + mark.x, top + mark.y), mark.text)
    elif isinstance(mark, Patch):
        painter.fillRect(QRectF(*mark.box).translated(_LEFT, top), QColor(mark.colour))
    else:
        draw_figure(painter, mark.figure, QRectF(*mark.box).translated(_LEFT, top), faces)
