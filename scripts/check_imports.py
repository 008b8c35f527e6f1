"""Checks that imports point one way between folders, and that QGIS stays out of what runs without it."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Each line may import the lines under it. Folders on one line do not import each other.
LEVELS = (
    ("plugin",),
    ("algorithms.tools",),
    ("algorithms.steps",),
    ("algorithms.jobs",),
    ("algorithms.writing",),
    ("algorithms.reading",),
    ("algorithms.framework",),
    ("cli",),
    ("api",),
    ("ui",),
    ("engine.formats",),
    ("engine.studies",),
    ("engine.methods",),
    ("engine.site", "engine.fields"),
    ("engine.model",),
)
RANKS = {folder: rank for rank, folders in enumerate(LEVELS) for folder in folders}
QGIS = ("qgis", "processing", "osgeo")
BANNED = {
    "": ("slopecorridor", "PyQt5", "PyQt6", "matplotlib.pyplot", "processing.gui"),
    "engine": (*QGIS, "matplotlib"),
    **dict.fromkeys(("ui.charts", "ui.report", "cli", "api"), QGIS),
    # They take plain values and a log.
    **dict.fromkeys(
        ("algorithms.reading", "algorithms.writing"), (".algorithms.framework.run", ".algorithms.framework.base")
    ),
    "algorithms.jobs": (*QGIS, ".algorithms.writing", ".algorithms.reading", ".algorithms.framework"),
}
# Such objects lose their definition with the thread that built them; see algorithms/framework/crs.py.
QGIS_CRS = ("qgis.core.QgsCoordinateReferenceSystem", "qgis.core.QgsCoordinateTransform")


def imported_names(path: Path) -> Iterator[tuple[int, str]]:
    """Each import's line and dotted name. The project's own names start with a dot, from its root."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = ["", *path.parents[node.level - 1].relative_to(ROOT).parts] if node.level else []
            module = [node.module] if node.module else []
            yield from ((node.lineno, ".".join([*package, *module, alias.name])) for alias in node.names)


def is_within(name: str, package: str) -> bool:
    return not package or f"{name}.".startswith(f"{package}.")


def faults() -> Iterator[str]:
    tops = {folder.split(".")[0] for folder in RANKS}
    for path in sorted(path for top in tops for path in (*ROOT.glob(f"{top}/**/*.py"), *ROOT.glob(f"{top}.py"))):
        file = path.relative_to(ROOT)
        module = ".".join(file.with_suffix("").parts)
        home = next((folder for folder in RANKS if is_within(module, folder)), None)
        if home is None:
            if path.name != "__init__.py":
                yield f"{file}: is in no folder of the layout"
            continue
        banned = [f".{folder}" for folder, rank in RANKS.items() if rank <= RANKS[home] and folder != home]
        banned += [name for package, names in BANNED.items() if is_within(module, package) for name in names]
        banned += QGIS_CRS if home.startswith("algorithms") and home != "algorithms.framework" else ()
        for line, imported in imported_names(path):
            if any(is_within(imported, name) for name in banned):
                yield f"{file}:{line}: must not import {imported}"


if __name__ == "__main__":
    found = list(faults())
    print("\n".join(found) or "Imports point one way.")
    sys.exit(bool(found))
