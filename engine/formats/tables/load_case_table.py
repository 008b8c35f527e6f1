"""Load cases of the user's own: one row each. A blank cell leaves that part of the section as it is."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...model.errors import unknown_name
from ...model.limits import RANGES, Range
from ...model.load_cases import DRAWDOWN, SEEPAGE_OF, LoadCase
from .cells import Cells
from .columns import Layout
from .table import Row, Table

MAX_CASES = 50
_LONGEST_NAME = 40
_WATER = {name: name for name in ("site", "dry", *SEEPAGE_OF, DRAWDOWN)}
_WATER_ADVICE = "site, dry or saturated, or for finite elements seepage or saturated-seepage"
_YES_NO = dict.fromkeys(("yes", "y", "true", "1", "x"), True) | dict.fromkeys(("no", "n", "false", "0"), False)
_CHOICES: dict[str, dict[str, Any]] = {"water": _WATER, "crack": _YES_NO, "undrained": _YES_NO}
LOAD_CASES = Layout(
    texts=("name", *_CHOICES),
    quantities={
        "water_depth": RANGES["depth"],
        "crack_depth": RANGES["depth"],
        "crack_water_fill": RANGES["water_fill"],
        # Over 1 is refused: a code's partial factor, typed as it stands, would make the soil stronger.
        "cohesion_factor": Range(0, 1),
        "friction_factor": Range(0, 1),
        "undrained_factor": Range(0, 1),
        "variable_load_factor": Range(1, 10),
        "surcharge": Range(0, 1000, "kPa"),
        **{key: RANGES[key] for key in ("kh", "kv", "target")},
    },
    aliases={
        "name": "case, load case",
        "water": "groundwater",
        "crack": "tension crack",
        "undrained": "short term",
        "crack_water_fill": "water fill",
        "cohesion_factor": "c factor",
        "friction_factor": "phi factor, φ factor, tan phi factor",
        "undrained_factor": "su factor, cu factor, undrained strength factor",
        "variable_load_factor": "variable factor, traffic factor, surcharge factor, q factor",
        "surcharge": "traffic, traffic load, q",
        "target": "required factor, required fs, target fs",
    },
    decisive=tuple(_CHOICES),
)


def read_load_cases(table: Table, blank: LoadCase) -> tuple[tuple[LoadCase, ...], list[str]]:
    """The cases, and the assumptions made. `blank` supplies what a row leaves out."""
    cells = Cells(table, LOAD_CASES)
    for position, heading in enumerate(table.header):
        # A case run without one of its loads would look safe.
        if not LOAD_CASES.vocabulary.knows(heading) and any(row.cells[position] for row in cells.rows):
            fault = unknown_name("column", heading, (*LOAD_CASES.texts, *LOAD_CASES.quantities))
            raise table.error(f"{fault}. Rename it, remove it, or call it notes")
    if not 1 <= len(cells.rows) <= MAX_CASES:
        raise table.error(f"needs from 1 to {MAX_CASES} rows of load cases, and has {len(cells.rows):,}")
    cases: dict[str, LoadCase] = {}
    for row in cells.rows:
        case = _case(cells, row, blank)
        # The names become field names, which do not tell capitals from small letters.
        if cases.setdefault(case.name.casefold(), case) is not case:
            raise cells.error(row, "name", f"{case.name!r} is given twice")
    return tuple(cases.values()), cells.warnings


def _case(cells: Cells, row: Row, blank: LoadCase) -> LoadCase:
    cells.require(row, "name")
    name = cells.text(row, "name")
    if len(name) > _LONGEST_NAME:
        raise cells.error(row, "name", f"is over {_LONGEST_NAME} characters long")
    values: dict[str, Any] = cells.quantities(row, tuple(LOAD_CASES.quantities))
    for key, choices in _CHOICES.items():
        if text := cells.text(row, key).casefold():
            if text not in choices:
                raise cells.error(
                    row,
                    key,
                    f"{text[:40]!r} must be {_WATER_ADVICE if key == 'water' else 'yes or no'}",
                )
            values[key] = choices[text]
    if "water_depth" in values and values.get("water", "site") not in ("site", "seepage"):
        raise cells.error(row, "water_depth", f"cannot be given for a case that is {values['water']}")
    has_crack_values = bool(values.get("crack_depth") or values.get("crack_water_fill"))
    if not values.setdefault("crack", has_crack_values) and has_crack_values:
        raise cells.error(row, "crack", "says no, but the row describes a crack")
    return replace(blank, name=name, **values)
