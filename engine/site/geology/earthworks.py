"""A finished surface over the natural ground: a cutting exposes the strata, and an embankment is fill on them."""

from __future__ import annotations

import json
from dataclasses import replace

import numpy as np

from ...model.arrays import listed
from ...model.errors import InputError
from .layering import Bed, Trace
from .strata import Stratum

# Two surfaces of the same ground differ by this much, in metres. Thinner fill needs no row of its own.
THINNEST_FILL = 0.3
_CLEAR = 0.002


def natural_text(offsets: np.ndarray, finished: np.ndarray, natural: np.ndarray) -> str | None:
    """How far the natural ground is above the finished, by distance from the profile's start. None if nowhere."""
    rises = (natural - finished).round(3)
    # Where both neighbours are 0 too, the point says nothing.
    kept = np.convolve(np.abs(rises), np.ones(3))[1:-1] > 0
    pairs = np.column_stack([(offsets - offsets[0]).round(3), rises])[kept]
    return json.dumps(listed(pairs), separators=(",", ":")) if kept.any() else None


def natural_trace(trace: Trace, text: str | None) -> Trace:
    if not text:
        return trace
    try:
        distances, rises = np.array(json.loads(text), float).T
        if not np.isfinite([distances, rises]).all():
            raise ValueError(text)
    except (ValueError, TypeError):
        raise InputError("its natural field is cut short, as by a Shapefile; extract its profile again") from None
    return replace(trace, ground=trace.ground + np.interp(trace.x - trace.x[0], distances, rises))


def with_fill(beds: list[Bed], finished: Trace, natural: Trace, fill: Stratum | None) -> list[Bed]:
    """`beds` hang from the natural ground."""
    heights = finished.ground - natural.ground
    if fill is None and heights.max() > THINNEST_FILL:
        raise InputError("the design is above the natural ground here, and no row of the strata has the role fill")
    if fill is None or heights.max() <= _CLEAR:
        return beds
    return [Bed((-1,), fill, np.where(heights > _CLEAR, natural.ground, finished.ground + _CLEAR)), *beds]
