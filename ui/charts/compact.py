"""The profile chart's plot alone, at the size of a panel, with its text still legible."""

from __future__ import annotations

from matplotlib.figure import Figure

from ...engine.model.section import Section
from ...engine.studies.assessment import Assessment
from .profile import profile_chart

# Inches: left, under, right and over the plot.
_MARGINS = (0.68, 0.45, 0.12, 0.06)


def compact_chart(section: Section, assessment: Assessment, width: float, height: float) -> Figure:
    figure = profile_chart(section, assessment, "")
    plot = figure.axes[0]
    for artist in figure.get_children():
        artist.set_visible(artist in (plot, figure.patch))
    figure.set_size_inches(width, height)
    left, under, right, over = _MARGINS
    plot.set_position((left / width, under / height, 1 - (left + right) / width, 1 - (under + over) / height))
    plot.set_aspect("equal", adjustable="box")
    return figure
