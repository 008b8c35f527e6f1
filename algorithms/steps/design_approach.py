"""The dialog's partial factors, applied to its load cases."""

from __future__ import annotations

from ...engine.model.design_factors import EUROCODE_7, DesignFactors, is_factored
from ...engine.model.errors import InputError
from ...engine.model.limits import Range
from ...engine.model.load_cases import LoadCase
from ..framework.parameters.analysis import FACTOR_HEADERS, NO_APPROACH
from ..framework.run import Run

_FACTOR = Range(1, 2)


def with_design_factors(run: Run, cases: tuple[LoadCase, ...]) -> tuple[LoadCase, ...]:
    """An earthquake has factors of its own, so a case with one keeps its target."""
    names = [name for name in run.choices("DESIGN_APPROACH") if name != NO_APPROACH]
    if not names:
        return cases
    sets = {name: _factors(run, name) for name in names}
    for name, factors in sets.items():
        listed = ", ".join(f"{heading} {value:g}" for heading, value in zip(FACTOR_HEADERS[1:], factors))
        source = "EN 1997-1's, read second-hand" if factors == EUROCODE_7[name] else "as edited"
        target = factors.applied_to(LoadCase(""), name).target
        run.info(f"Partial factors {name} ({source}): {listed}. They are met at a factor of {target:g}.")
    checked: dict[str, LoadCase] = {}
    for case in cases:
        factored = [factors.applied_to(case, name) for name, factors in sets.items()]
        for item in [case] if case.kh or is_factored(case) else factored:
            checked.setdefault(item.name.casefold(), item)
    return tuple(checked.values())


def _factors(run: Run, name: str) -> DesignFactors:
    given, title, width = run.value("DESIGN_FACTORS"), run.specs["DESIGN_FACTORS"].title, len(FACTOR_HEADERS)
    cells = [str(cell).strip() for cell in (given.split(",") if isinstance(given, str) else given or ())]
    if not any(cell not in ("", "None", "NULL") for cell in cells):
        return EUROCODE_7[name]
    rows = [cells[i + 1 : i + width] for i in range(0, len(cells), width) if cells[i].upper() == name]
    if len(cells) % width or len(rows) != 1:
        raise InputError(f"{title}: needs one row named {name}, with {', '.join(FACTOR_HEADERS[1:])}.")
    values = []
    for heading, cell in zip(FACTOR_HEADERS[1:], rows[0]):
        try:
            values.append(float(cell.replace(",", ".")))
        except ValueError:
            raise InputError(f"{title}: {heading} of {name} is {cell!r}, which is not a number.") from None
        if fault := _FACTOR.fault(values[-1]):
            raise InputError(f"{title}: {heading} of {name} {fault}.")
    return DesignFactors(*values)
