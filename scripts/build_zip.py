"""Builds slopecorridor-VERSION.zip for QGIS's plugin manager, in dist/ or in the folder given."""

from __future__ import annotations

import configparser
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FILES = ("__init__.py", "__main__.py", "api.py", "metadata.txt", "LICENSE", "README.md")
FOLDERS = ("algorithms", "cli", "docs", "engine", "examples", "plugin", "ui")
SUFFIXES = {".py", ".md", ".png", ".svg", ".css", ".json", ".csv", ".model3"}


def shipped() -> Iterator[Path]:
    yield from (ROOT / name for name in FILES)
    for folder in FOLDERS:
        yield from sorted(path for path in (ROOT / folder).rglob("*") if path.suffix in SUFFIXES)


def build(folder: Path) -> Path:
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / f"slopecorridor-{metadata['general']['version']}.zip"
    with zipfile.ZipFile(target, "w") as archive:
        for path in shipped():
            # With a fixed date and mode, the same source gives the same file.
            entry = zipfile.ZipInfo(f"slopecorridor/{path.relative_to(ROOT).as_posix()}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return target


if __name__ == "__main__":
    print(build(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "dist"))
