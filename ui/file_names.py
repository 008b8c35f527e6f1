"""Users' text as the names of files."""

from __future__ import annotations

import unicodedata
from pathlib import Path

# Windows allows a path of 260 characters, and other systems a name of 255 bytes.
_LONGEST_PART = 40


def safe_name(text: str) -> str:
    """Letters, marks and digits of any script; everything else becomes a hyphen."""
    kept = "".join(char if unicodedata.category(char)[0] in "LMN" else " " for char in text[:_LONGEST_PART])
    return "-".join(kept.split())


class FileNames:
    """Gives each name in a folder once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._taken: set[str] = set()

    def new(self, suffix: str, *parts: str | None) -> Path:
        stem = name = "_".join(safe_name(part) for part in parts if part)
        copy = 1
        # Windows does not tell capitals from small letters.
        while (name + suffix).casefold() in self._taken:
            copy += 1
            name = f"{stem}_{copy}"
        self._taken.add((name + suffix).casefold())
        return self._folder / (name + suffix)
