"""Lines of points as JSON, rounded to millimetres.

Python's own text for each float would be a fifth of all that a long run does outside its searches. Looking the
digits up gives the same text several times faster.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import cache

import numpy as np

_LIMIT_METRES = 10_000
# One number and what follows it. The parts are padded with zero bytes, which are then dropped.
_NUMBER = np.dtype([("sign", "u1"), ("metres", "S4"), ("decimals", "S4"), ("after", "S3")])


def line_texts(lines: Sequence[np.ndarray]) -> list[str]:
    """Each line is an array of shape (n, 2)."""
    millimetres = np.rint(np.concatenate(lines) * 1000)
    sizes = np.abs(millimetres)
    if not sizes.max() < 1000 * _LIMIT_METRES:
        # Adding zero turns -0.0 into 0.0, so that equal lines have equal text.
        return [json.dumps((line.round(3) + 0).tolist(), separators=(",", ":"), allow_nan=False) for line in lines]
    metres, decimals = np.divmod(sizes.astype(np.intp), 1000)
    metre_texts, decimal_texts = _digits()
    numbers = np.empty(sizes.shape, _NUMBER)
    numbers["sign"] = (millimetres < 0) * ord("-")
    numbers["metres"], numbers["decimals"] = metre_texts.take(metres), decimal_texts.take(decimals)
    numbers["after"][:, 0], numbers["after"][:, 1] = b",", b"],["
    numbers["after"][np.cumsum([len(line) for line in lines]) - 1, 1] = b"\n"
    return [f"[[{text}]]" for text in numbers.tobytes().translate(None, b"\0").decode().split("\n")[:-1]]


@cache
def _digits() -> tuple[np.ndarray, np.ndarray]:
    decimals = [str(thousandths / 1000)[1:] for thousandths in range(1000)]
    return np.arange(_LIMIT_METRES).astype("S4"), np.array(decimals, "S4")
