"""A section under rain: its factor against time, its critical intensities, and the ground at its weakest."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ...engine.model.finding import ACT, texts
from ...engine.model.geometry import Geometry
from ...engine.model.rain import Rain
from ...engine.model.section import Polyline, Section
from ...engine.studies.assessment import UNSTABLE
from ...engine.studies.rain.frames import Frames
from ...engine.studies.rain.study import Outcome
from ...engine.studies.rain.thresholds import DURATIONS
from ..palette import RATING_COLOURS, WATER_COLOUR
from ..rain_text import storm_summary, threshold_summary, thresholds_in
from .canvas import FONT_SIZE, GREY, new_figure, plain, save, style_axes
from .section_drawing import draw_section

_RED = RATING_COLOURS[UNSTABLE]


def save_rain_chart(path: Path, outcome: Outcome, rain: Rain | None, title: str) -> None:
    figure, found = new_figure(10, 7.6), outcome.rainfall
    figure.text(0.07, 0.975, plain(title, 100), size=11, weight="bold", va="top")
    lines = [storm_summary(found.figures), threshold_summary(found.figures), *texts(found.findings, ACT)[:1]]
    figure.text(0.07, 0.94, "\n".join(fill(plain(line, 290), 150) for line in lines), size=FONT_SIZE, va="top")
    slip = outcome.result.slip
    ground = figure.add_axes((0.07, 0.48, 0.9, 0.34))
    _draw_ground(ground, outcome.section, slip.points if slip else (), 9 / (7.6 * 0.34))
    state = "At its weakest" if found.frames else "With water up to the ground"
    state += "" if outcome.is_own_line else ", on another line through this point of the road"
    ground.set_title(f"{state}; blue where the rain has raised the pore pressure", size=FONT_SIZE, loc="left")
    if found.frames:
        _draw_course(figure.add_axes((0.07, 0.07, 0.48, 0.3)), found.frames)
    draw_thresholds(figure.add_axes((0.69 if found.frames else 0.07, 0.07, 0.28, 0.3)), found.figures, rain)
    save(figure, path)


def frame_chart(section: Section, frames: Frames, frame: int, size: tuple[float, float]) -> Figure:
    """One moment's slip, and where that moment lies in the storm. They stand side by side if there is room."""
    figure, (width, height) = new_figure(*size), size
    across, down = (2, 1) if width > 1.6 * height else (1, 2)
    wide, high = max(width / across - 1.15, 0.3), max(height / down - 0.68, 0.3)
    boxes = [(0.62, 0.44 + (down - 1) * height / 2), (0.62 + (across - 1) * width / 2, 0.44)]
    ground, course = (figure.add_axes((x / width, y / height, wide / width, high / height)) for x, y in boxes)
    _draw_ground(ground, section, frames.slips[frames.slip[frame]], wide / high)
    _draw_course(course, frames).plot(frames.hours[frame], frames.fs[frame], "o", color=_RED, clip_on=False)
    return figure


def draw_thresholds(axes: Any, fields: Mapping[str, Any], rain: Rain | None = None) -> None:
    style_axes(axes, "Duration (h)", "Mean intensity (mm/h)")
    if not (found := thresholds_in(fields)):
        axes.set_axis_off()
        axes.text(0.5, 0.5, fill(threshold_summary(fields), 36), size=FONT_SIZE, ha="center", va="center")
        return
    axes.loglog(list(found), [depth / hours for hours, depth in found.items()], "o-", color=_RED, label="Fails")
    for hours, depth in found.items():
        axes.annotate(
            f"{depth:.0f} mm",
            (hours, depth / hours),
            (4, 4),
            textcoords="offset points",
            size=FONT_SIZE,
            path_effects=[withStroke(linewidth=3, foreground="white")],
        )
    if rain and rain.depths.any():
        # A daily record says nothing of its wettest hour.
        shortest = float(np.diff(rain.hours, prepend=0).min()) if len(rain.hours) > 1 else 1
        spans = np.geomspace(min(max(shortest, 1), 71), 72, 30)
        axes.loglog(spans, [rain.most_in(span) / span for span in spans], color=WATER_COLOUR, label="This storm")
    axes.set_xticks(DURATIONS)
    axes.set_xlim(0.7, 300)
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, high / 10) / 1.3, high * 1.8)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())
    axes.legend(frameon=False, fontsize=FONT_SIZE, loc="lower left")


def _draw_course(axes: Any, frames: Frames) -> Any:
    """Gives the axes of the factor."""
    hours, rain, fs = (np.array(values[: frames.shown]) for values in (frames.hours, frames.rain, frames.fs))
    since = f"Hours from {frames.start[:16].replace('T', ' ')}" if frames.start else "Hours"
    style_axes(axes, since, "Factor of safety")
    above = axes.twinx()
    above.fill_between(hours, 0, rain, step="pre", color=WATER_COLOUR, alpha=0.3, linewidth=0)
    above.set_ylim(2.5 * rain.max() or 1, 0)
    above.set_ylabel("Rain (mm/h)", fontsize=FONT_SIZE, color=WATER_COLOUR)
    above.tick_params(labelsize=FONT_SIZE - 0.5, length=3)
    axes.plot(hours, fs, color="black", linewidth=1.4)
    axes.axhline(1, color=_RED, linewidth=0.9, dashes=(4, 2))
    axes.set_xlim(0, hours[-1])
    axes.set_title(plain(frames.name, 70), size=FONT_SIZE, loc="left")
    return axes


def _draw_ground(axes: Any, section: Section, slip: Polyline, aspect: float) -> None:
    """To scale, about the slip."""
    points = np.array(slip or section.ground)
    middle, span = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0)
    half = 0.65 * max(span[0], span[1] * aspect, 12) * np.array([1, 1 / aspect])
    draw_section(axes, section, middle[1] - half[1])
    if wetting := section.water.wetting:
        geometry, grid = Geometry(section), wetting.grid
        x, z = np.meshgrid(*np.linspace(middle - half - geometry.origin, middle + half - geometry.origin, 400).T)
        depth = geometry.ground_at(x) - z
        row = sum(depth > np.interp(x, grid.breakpoints, line) for line in grid.boundaries[1:-1]) + np.zeros(
            x.shape, int
        )
        inside = (depth > 0) & (depth < np.interp(x, grid.breakpoints, grid.boundaries[-1]))
        gain = wetting.at(x, depth, row).gain * inside * (x >= 0) * (x <= grid.x[-1])
        if gain.max() > 0.02:
            at = (x + geometry.origin[0], z + geometry.origin[1])
            axes.contourf(*at, gain, [0.02, 1e9], colors=WATER_COLOUR, alpha=0.45)
    if slip:
        axes.plot(*points.T, color=_RED, linewidth=1.8, zorder=4)
    axes.set(xlim=middle[0] + half[0] * np.array([-1, 1]), ylim=middle[1] + half[1] * np.array([-1, 1]))
    style_axes(axes, "Offset (m)" if section.location else "x (m)", "Elevation (m)")
    for text in axes.texts:
        text.set(clip_on=True, color=GREY)
