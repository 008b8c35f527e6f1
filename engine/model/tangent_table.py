"""A curved envelope's tangents, from its tensile strength upward, for methods that choose among them."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .envelopes import Envelope

_OVER_CUT_OFF = np.geomspace(1e-3, 1e7, 1400)


class TangentTable(NamedTuple):
    # The normal stress, zero or tensile, at which no shear strength is left.
    cut_off: float
    stress: np.ndarray
    cohesion: np.ndarray
    tan_phi: np.ndarray


@lru_cache(maxsize=32)
def tangent_table(envelope: Envelope) -> TangentTable:
    cut_off = 0.0
    # Newton's method: the envelope is concave, so after the first step it closes in from the tensile side.
    for _ in range(40):
        cohesion, tan_phi = envelope.tangent(np.array([cut_off]))
        cut_off = float(-cohesion[0] / tan_phi[0]) if tan_phi[0] else 0.0
    stress = cut_off + _OVER_CUT_OFF
    return TangentTable(cut_off, stress, *envelope.tangent(stress))
