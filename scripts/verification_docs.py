"""Writes docs/verification.md by solving every published problem. Run it with `make docs`."""

import importlib
import sys
from pathlib import Path
from types import ModuleType

import pytest

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests"))

from support.published import published_checks  # noqa: E402

INTRODUCTION = """\
# Verification

`make docs` writes this page by solving each problem with the command line's default settings. The problems are in
[`tests/verification/problems`](../tests/verification/problems), and the test suite holds each to its range. Of
them, 32 are from a set of 68, whose 167 checks all hold; the tests run the rest where `../shared/cases` is present.
Another 8 have nails, piles, regions or a material's own water, 3 have scatter, and 4 have suction or a drawdown.
[Performance](performance.md#how-well-the-search-does) measures the default search on hard ground.

Most published values and geometries were read second-hand, from the verification pages and benchmark files of
xslope 1.1.1 and 1.1.2. Those of Fredlund and Krahn, Greco, Li and others (2010) and Cheng and others came from
the papers. The ranges are this project's own: narrow above the published value, and wider below it for a search. A
"reference" value comes from an independent calculation made for this project, and is not published.
"""


def row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def table(*headings: str) -> list[str]:
    return [row(*headings), "|---" * len(headings) + "|"]


def difference(ours: float, published: float) -> str:
    return f"{round(ours / published - 1, 3) + 0:+.1%}"


def problems() -> list[str]:
    checks = published_checks()
    results = [check.run() for check in checks]
    held = sum(check.holds(result.fs) for check, result in zip(checks, results))
    lines = ["## Published problems", "", f"{held} of {len(checks)} checks lie in their range.", ""]
    lines += table("Problem", "Method", "Surface", "Published", "By", "Ours", "Difference", "Range")
    for check, result in zip(checks, results):
        given = check.check
        accepted = "{} to {}".format(*given["accept"]) + ("" if check.holds(result.fs) else " **(outside)**")
        values = (given["fs"], given["by"], f"{result.fs:.3f}", difference(result.fs, given["fs"]), accepted)
        lines.append(row(check.name, given["method"], check.surface, *values))
    sources = {check.name: check.problem["source"] for check in checks}
    return [
        *lines,
        "",
        "### Sources",
        "",
        *table("Problem", "Source"),
        *(row(*item) for item in sources.items()),
    ]


def examples(module: ModuleType) -> list[str]:
    lines = [f"## {module.TITLE}", "", *table("Example", "Value", "From", "Ours", "Difference")]
    for name, value, source, solve in module.EXAMPLES:
        ours = solve()
        lines.append(row(name, value, source, f"{ours:,.3f}", difference(ours, value)))
    try:
        return [*lines, "", module.remarks()] if hasattr(module, "remarks") else lines
    except pytest.skip.Exception as absent:
        return [*lines, "", f"One comparison was not run: it {absent}."]


def misprints(modules: list[ModuleType]) -> list[str]:
    rows = [row(*cells) for module in modules for cells in getattr(module, "MISPRINTS", ())]
    return ["## Misprints in the source papers", "", *table("Paper", "Printed", "Right"), *rows]


if __name__ == "__main__":
    paths = (ROOT / "tests" / "support").glob("*_examples.py")
    modules = sorted((importlib.import_module(f"support.{path.stem}") for path in paths), key=lambda m: m.TITLE)
    parts = ["\n".join(lines) + "\n" for lines in (problems(), *map(examples, modules), misprints(modules))]
    (ROOT / "docs" / "verification.md").write_text("\n".join([INTRODUCTION, *parts]), encoding="utf-8")
