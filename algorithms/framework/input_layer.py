"""A layer that a parameter gave, as the readers take it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .crs import Crs


@dataclass(frozen=True)
class InputLayer:
    # How a message names its parameter.
    title: str
    # For the main thread only.
    layer: Any
    crs: Crs
    # A vector layer's features, which any thread may read. It honours "selected features only".
    source: Any = None
