"""The `tornado` field of a layer of probabilities, read back."""

from __future__ import annotations

import json
import math

from ..engine.studies.probability.study import Bar


def bars_in(text: object) -> list[Bar]:
    """Empty if the text was cut short or edited."""
    try:
        bars = [Bar(**item) for item in json.loads(str(text))]
        is_sound = all(math.isfinite(sum(bar[2:])) and isinstance(bar.input + bar.unit, str) for bar in bars)
    except (ValueError, TypeError):
        return []
    return bars if is_sound else []
