"""Prints docs/findings.md from the catalogue of codes. Run it with `make docs`."""

import sys

from slopecorridor.engine.model.codes import by_area

INTRODUCTION = """\
# Warnings and notes

Whatever is said beside a factor of safety is a finding, with a code that never changes.
`make docs` writes this page.

| Level | Means | Field |
|---|---|---|
| `act` | The rating may be wrong, or the slope needs attention, and the text says what to do | `warnings` |
| `note` | Worth knowing; the rating stands | `notes` |

The field `flags` lists a feature's codes, separated by commas. To select by one, use an expression such as
`array_contains(string_to_array("flags"), 'section-end')`. The report groups sections by code.
The command line's JSON and [Python](python.md) give `findings`, each with its `code`, `level` and `text`.
"""


def page() -> str:
    lines = [INTRODUCTION]
    for area, codes in sorted(by_area().items()):
        lines += [f"## {area}", "", "| Code | Level | Meaning | What to do |", "|---|---|---|---|"]
        ordered = sorted(codes, key=lambda code: (code.level, code.name))
        lines += [f"| `{code.name}` | {code.level} | {code.meaning} | {code.advice} |" for code in ordered]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())
