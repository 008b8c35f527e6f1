"""Pixels to a PNG file.

Pillow tries five filters on each row. A chart's flat colours pack as tightly with none, in a fifth of the time.
"""

from __future__ import annotations

import struct
import zlib

import numpy as np

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_BITS, _RGBA, _LEVEL = 8, 6, 3


def encode_png(pixels: np.ndarray, dpi: float) -> bytes:
    """`pixels` are bytes, by row, column, and red, green, blue and alpha."""
    height, width, _ = pixels.shape
    # Each row starts with the number of its filter.
    rows = np.zeros((height, 1 + 4 * width), np.uint8)
    rows[:, 1:] = pixels.reshape(height, -1)
    per_metre = round(dpi / 0.0254)
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, _BITS, _RGBA, 0, 0, 0),
        b"pHYs" + struct.pack(">IIB", per_metre, per_metre, 1),
        b"IDAT" + zlib.compress(rows.data, _LEVEL),
        b"IEND",
    )
    return _SIGNATURE + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )
