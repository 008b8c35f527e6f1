"""Arrays as plain Python values."""

from __future__ import annotations

from typing import Any

import numpy as np


def listed(array: np.ndarray) -> Any:
    """As `tolist`, to which NumPy 2.2 gives a type that nothing can be done with."""
    return array.tolist()
