"""Which layers of a drawing are the ground. A drawing also has wires, roofs and pipes at heights of their own."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

import numpy as np

from ...model.errors import InputError
from .cleaning import clean
from .linework import Linework
from .surface import Surface

# In metres, or in contour intervals: a layer that has this share of it so far from the main one is other ground.
_APART, _INTERVALS, _SHARE = 2.0, 1.5, 0.2
_SAMPLE = 24


def chosen_layers(text: str, present: Collection[str]) -> set[str]:
    """From names with commas between, in which * stands for any letters."""
    chosen = set()
    for wanted in filter(None, (part.strip() for part in text.split(","))):
        pattern = ".*".join(map(re.escape, wanted.split("*")))
        matching = {name for name in present if name and re.fullmatch(pattern, name, re.I)}
        if not matching:
            listed = ", ".join(sorted(filter(None, present))) or "none"
            raise InputError(f"has no CAD layer {wanted!r} near the road (CAD_LAYERS). It has: {listed}")
        chosen |= matching
    return chosen


def describe(layers: Mapping[str, Linework]) -> str:
    heights = {name: layers[name].vertices[:, 2] for name in sorted(layers)}
    return ", ".join(f"{name} ({own.min():.1f} to {own.max():.1f} m)" for name, own in heights.items())


def check_agree(layers: Mapping[str, Linework]) -> None:
    """Against the layer with the most vertices."""
    main = max(sorted(layers), key=lambda name: len(layers[name].vertices))
    advice = f"Name those that are the ground (CAD_LAYERS), among: {describe(layers)}"
    try:
        surface = Surface(clean(layers[main]).linework)
    except InputError as error:
        raise InputError(f"has several CAD layers with heights. {advice}") from error
    for name in sorted(set(layers) - {main}):
        rises = _rises(layers[name], surface)
        far = rises[np.abs(rises) > max(_APART, _INTERVALS * (surface.interval or 0))]
        if len(far) > _SHARE * len(rises):
            rise = far[np.abs(far).argmax()]
            side = "above" if rise > 0 else "under"
            raise InputError(f"the CAD layer {name} lies up to {abs(rise):.0f} m {side} {main}. {advice}")


def _rises(linework: Linework, surface: Surface) -> np.ndarray:
    """At a sample of the places where both have a height."""
    places = linework.vertices[linework.segments].mean(axis=1) if len(linework.segments) else linework.vertices
    places = places[np.lexsort(places.T)][:: max(len(places) // _SAMPLE, 1)]
    rises = np.array([place[2] - surface.heights(place[None, :2])[0] for place in places])
    return rises[~np.isnan(rises)]
