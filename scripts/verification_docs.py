"""Writes docs/verification.md by solving every published problem. Run it with `make docs`."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests"))

from support.paper_examples import EXAMPLES  # noqa: E402
from support.published import DISPUTED, published_checks  # noqa: E402
from support.textbook import textbook_factor  # noqa: E402

INTRODUCTION = """\
# Verification

`make docs` writes this page by solving each problem with the command line's default settings. The problems are in
[`tests/verification/problems`](../tests/verification/problems), and the test suite holds each to its range.

Most published values and geometries were read second-hand, from the verification pages and benchmark files of
xslope 1.1.1. Those of Fredlund and Krahn, Greco, Li and others (2010) and Cheng and others came from the papers. The
ranges are this project's own: narrow above the published value, and wider below it for a search.
"""
MISPRINTS = """\
## Misprints in the source papers

"Reference" values come from an independent calculation made for this project, and are not published.

| Paper | Printed | Right |
|---|---|---|
| Textbook chapter, Table 11.1 | The last slice's cohesion term is 315, and F is 1.73 | 285, and 1.716 |
| Nayak and Padmaja, Table 1 | m′ for c = 0 is 6% to 183% too high, which is unsafe | tan φ / tan i |
| Nayak and Padmaja, Tables 2 and 3 | m′ 0.522 and 0.527; n′ 0.597 and 1.073 | Out of line with their neighbours; the plugin computes every value |
| Nayak and Padmaja, problem 1 | 0.941 | 0.971 by the reference search |
| Nayak and Padmaja, problem 2 | 3.473, from the table for c/γH = 0.5 | c/γH is 0.3, and the reference gives 2.335 |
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
    notes = []
    for check, result in zip(checks, results):
        given = check.check
        accepted = "{} to {}".format(*given["accept"]) + ("" if check.holds(result.fs) else " **(outside)**")
        values = (given["fs"], given["by"], f"{result.fs:.3f}", difference(result.fs, given["fs"]), accepted)
        lines.append(row(check.name, given["method"], check.surface, *values))
        if str(check) in DISPUTED:
            independent = textbook_factor(check.problem["section"], result.slip.points, given["method"])
            notes += [
                "",
                f"The {given['method']} search of {check.name} ends under its range. The slip is real: it follows the "
                f"very bottom of the seam, and an independent solution with 3,000 slices gives {independent:.3f} on it.",
            ]
    sources = {check.name: check.problem["source"] for check in checks}
    return [
        *lines,
        *notes,
        "",
        "### Sources",
        "",
        *table("Problem", "Source"),
        *(row(*item) for item in sources.items()),
    ]


def examples() -> list[str]:
    lines = ["## Worked examples", "", *table("Example", "Value", "From", "Ours", "Difference")]
    for name, value, source, solve in EXAMPLES:
        ours = solve()
        lines.append(row(name, value, source, f"{ours:.3f}", difference(ours, value)))
    return lines


if __name__ == "__main__":
    parts = [INTRODUCTION, "\n".join(problems()) + "\n", "\n".join(examples()) + "\n", MISPRINTS]
    (ROOT / "docs" / "verification.md").write_text("\n".join(parts), encoding="utf-8")
