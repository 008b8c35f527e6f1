"""What a file needs, so that a spreadsheet shows its text as it is."""

from __future__ import annotations

import codecs
import shutil
import tempfile
from pathlib import Path
from typing import Any

SHEET_SUFFIXES = (".xlsx", ".ods", ".csv")
SHEET_FILTER = "Excel workbooks (*.xlsx);;CSV files (*.csv);;OpenDocument spreadsheets (*.ods)"


def as_text(value: Any) -> Any:
    """A spreadsheet runs a CSV cell that starts like a formula, unless a quote mark leads it."""
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) else value


def mark_as_utf8(path: Path) -> None:
    """Adds the byte-order mark where Excel needs it. A long road's file is too big to hold in memory."""
    with path.open("r+b") as file:
        if file.read(len(codecs.BOM_UTF8)) == codecs.BOM_UTF8:
            return
        file.seek(0)
        try:
            accented_lines = sum(not line.decode().isascii() for line in file)
        except UnicodeDecodeError:
            return
        if accented_lines:
            with tempfile.TemporaryFile() as copy:
                copy.write(codecs.BOM_UTF8)
                file.seek(0)
                shutil.copyfileobj(file, copy)
                file.seek(0)
                copy.seek(0)
                shutil.copyfileobj(copy, file)
