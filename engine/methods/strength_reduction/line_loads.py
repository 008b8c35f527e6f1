"""Line loads as narrow strips. A load with no width would crush the ground on a mesh that is fine enough."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.codes import strength_reduction as codes
from ...model.codes.supports import LINE_LOAD_GOVERNS
from ...model.finding import Finding
from ...model.geometry import Geometry
from ...model.result import THINNEST_COVER, Slip
from ...model.section import Section, Surcharge

# Its bearing failure is about as deep as the thinnest slip under a line load that a search counts.
_WIDTH = THINNEST_COVER
# A mechanism that is no longer than this many widths is the strip's own bearing failure.
_BEARING = 8
_STEP_GRADIENT = 3.0


def with_strips(section: Section) -> Section:
    if not section.line_loads:
        return section
    geometry, width = Geometry(section), min(_WIDTH, section.width)
    strips = []
    for load in section.line_loads:
        start = _start(geometry, geometry.on_top(load.x), width) + float(geometry.origin[0])
        strips.append(Surcharge(start, start + width, load.force / width, load.force / width))
    return replace(section, loads=(*section.loads, *strips), line_loads=())


def strip_findings(section: Section, slip: Slip) -> Iterator[Finding]:
    if section.line_loads:
        yield codes.LINE_LOADS_SPREAD(width=_WIDTH)
    low, high = sorted((slip.x_toe, slip.x_crest))
    for load in section.line_loads:
        if high - low <= _BEARING * _WIDTH and low - _WIDTH < load.x < high + _WIDTH:
            yield LINE_LOAD_GOVERNS(force=load.force)


def _start(geometry: Geometry, x: float, width: float) -> float:
    """Centred on x, unless that would take it over a step or off the section."""
    steps = np.nonzero(np.abs(np.diff(geometry.ground)) > _STEP_GRADIENT * np.diff(geometry.x))[0]
    before, after = geometry.x[steps + 1], geometry.x[steps]
    first, last = before[before <= x].max(initial=0.0), after[after >= x].min(initial=geometry.x[-1])
    return float(np.clip(max(min(x - width / 2, last - width), first), 0, geometry.x[-1] - width))
