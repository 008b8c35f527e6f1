"""Checks that imports point one way: plugin -> algorithms -> ui -> engine."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ("engine", "ui", "algorithms", "plugin")
QGIS = ("qgis", "processing", "PyQt5", "PyQt6")
BANNED = {
    "": ("slopecorridor", "PyQt5", "PyQt6", "matplotlib.pyplot", "processing.gui"),
    "engine/": (*QGIS, "matplotlib"),
    "ui/charts/": QGIS,
    "ui/report/": QGIS,
    "ui/cli": QGIS,
}


def imported_names(path: Path) -> Iterator[tuple[int, str]]:
    """Each import's line and dotted name. The project's own names start with a dot, from its root."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = ["", *path.parents[node.level - 1].relative_to(ROOT).parts] if node.level else []
            module = [node.module] if node.module else []
            yield from ((node.lineno, ".".join([*package, *module, alias.name])) for alias in node.names)


def faults() -> Iterator[str]:
    for rank, layer in enumerate(LAYERS):
        for path in sorted((ROOT / layer).rglob("*.py")):
            name = path.relative_to(ROOT).as_posix()
            banned = [f".{above}" for above in LAYERS[rank + 1 :]]
            banned += [module for start, modules in BANNED.items() if name.startswith(start) for module in modules]
            for line, imported in imported_names(path):
                if any(f"{imported}.".startswith(f"{module}.") for module in banned):
                    yield f"{name}:{line}: must not import {imported}"


if __name__ == "__main__":
    found = list(faults())
    print("\n".join(found) or "Imports point one way.")
    sys.exit(bool(found))
