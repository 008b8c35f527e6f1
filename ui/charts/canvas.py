"""What all charts share: the page, safe text and saving."""

from __future__ import annotations

import io
import re
import warnings
from functools import cache
from pathlib import Path
from typing import Any, Optional

import numpy as np
from matplotlib import font_manager, rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from ...engine.model.errors import InputError
from .png import encode_png

FORMATS = (".png", ".svg", ".pdf")
FONT_SIZE = 8.5
GREY = "#444444"
# A row of a key: the style of its patch, or of its line if that has a "color"; and its text.
KeyEntry = tuple[Optional[dict[str, Any]], str]
_DPI = 130
# Tried in turn for characters that matplotlib's own font lacks, such as Devanagari and Chinese.
_FALLBACK_FONTS = (
    "Nirmala UI",
    "Microsoft YaHei",
    "Malgun Gothic",
    "Leelawadee UI",
    "Arial Unicode MS",
    "Noto Sans Devanagari",
    "Noto Sans CJK JP",
)


def new_figure(width: float, height: float) -> Figure:
    figure = Figure(figsize=(width, height), dpi=_DPI, facecolor="white")
    FigureCanvasAgg(figure)
    return figure


def plain(text: str, longest: int = 400) -> str:
    """Users' text, kept from being read as mathematics."""
    text = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    return (text if len(text) <= longest else text[: longest - 1] + "…").replace("$", r"\$")


def style_axes(axes: Any, x_label: str, y_label: str) -> None:
    axes.set_xlabel(x_label, fontsize=FONT_SIZE)
    axes.set_ylabel(y_label, fontsize=FONT_SIZE)
    axes.tick_params(labelsize=FONT_SIZE - 0.5, length=3)
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.grid(color="#000000", alpha=0.08, linewidth=0.5)


def save(figure: Figure, path: Path) -> None:
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"a chart's name must end in one of {', '.join(FORMATS)}: {path.name}")
    try:
        path.write_bytes(_rendered(figure, path.suffix.lower()[1:]))
    except OSError as error:
        raise InputError(f"the chart {path} cannot be written: {error.strerror}") from error


def svg_bytes(figure: Figure) -> bytes:
    return _rendered(figure, "svg")


def png_bytes(figure: Figure, dpi: float) -> bytes:
    return _rendered(figure, "png", dpi)


def _rendered(figure: Figure, kind: str, dpi: float = _DPI) -> bytes:
    for text in figure.findobj(Text):
        if not text.get_text().isascii():
            text.set_fontfamily([*_fonts(), "sans-serif"])
    # No dates or random ids, so that the same input gives the same file.
    metadata: Any = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with warnings.catch_warnings(), rc_context({"svg.hashsalt": "slopecorridor", "svg.fonttype": "none"}):
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        if kind == "png":
            return encode_png(_pixels(figure, dpi), dpi)
        buffer = io.BytesIO()
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=metadata)
        return buffer.getvalue()


def _pixels(figure: Figure, dpi: float) -> np.ndarray:
    own = figure.dpi
    figure.set_dpi(dpi)
    try:
        figure.canvas.draw()
        return np.asarray(figure.canvas.buffer_rgba())
    finally:
        figure.set_dpi(own)


@cache
def _fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed)]
