"""The strata table: one row per layer, top down. Its rules are in docs/inputs.md."""

from __future__ import annotations

import math

from ..corridor.strata import Strata, Stratum
from ..section.limits import MAX_LAYERS
from .strata_columns import STRATA
from .strata_rows import RowReader
from .table import Table

MAX_ROWS = 2000
_CENTIMETRE = 0.0101


def read_strata(table: Table) -> tuple[Strata, list[str]]:
    """The strata, and warnings about what was ignored or assumed."""
    reader = RowReader(table, STRATA)
    rows = reader.rows
    if not 1 <= len(rows) <= MAX_ROWS:
        raise table.error(f"needs from 1 to {MAX_ROWS:,} rows of layers under its header, and has {len(rows):,}")
    strata = Strata(tuple(reader.stratum(row) for row in rows))
    _check_stacks(table, strata)
    return strata, reader.warnings


def describe(stratum: Stratum) -> str:
    """A row as it was understood, for the log."""
    material = stratum.material
    parts = [material.strength.describe(), f"γ {material.unit_weight:.4g} kN/m³"]
    optional = (
        ("γsat {:.4g} kN/m³", material.unit_weight_sat),
        ("ru {:g}", material.ru or None),
        ("su {:.4g} kPa", material.undrained_strength),
        ("su growing by {:.3g} kPa/m", material.undrained_gradient or None),
        ("{:g} m thick", stratum.thickness),
        ("down to a depth of {:g} m", stratum.bottom_depth),
        ("down to level {:g} m", stratum.bottom_elevation),
        ("from chainage {:.10g} m", stratum.from_chainage),
        ("to chainage {:.10g} m", stratum.to_chainage),
    )
    parts += [text.format(value) for text, value in optional if value is not None and math.isfinite(value)]
    return f"{material.name}: {', '.join(parts)}"


def _check_stacks(table: Table, strata: Strata) -> None:
    limits = strata.limits or [0.0]
    between = [(a + b) / 2 for a, b in zip(limits, limits[1:])]
    stacks = [(at, strata.covering(at)) for at in (*between, *limits, limits[0] - 1, limits[-1] + 1)]
    for chainage, stack in stacks:
        _check_stack(table, stack, f" at chainage {chainage:.10g} m" if strata.limits else "")
    if all(stack[-1].has_bottom for _, stack in stacks if stack):
        raise table.error(
            "the last layer must have no thickness or bottom; leave that blank, or add the layer under it",
            strata.rows[-1].row,
        )


def _check_stack(table: Table, stack: list[Stratum], where: str) -> None:
    if len(stack) > MAX_LAYERS:
        raise table.error(f"has {len(stack)} layers{where}, and the limit is {MAX_LAYERS}")
    # Under a level bottom the depth varies, and `depth` is only the least that it can be.
    depth, level, depth_is_exact = 0.0, math.inf, True
    for stratum, below in zip(stack, [*stack[1:], None]):
        thickness, bottom_depth, elevation = stratum.thickness, stratum.bottom_depth, stratum.bottom_elevation
        fault = None
        if below and not stratum.has_bottom:
            fault = f"needs a thickness, bottom_depth or bottom_elevation, as row {below.row} lies under it"
        elif elevation is not None:
            if thickness is not None or bottom_depth is not None:
                fault = "gives bottom_elevation as well as a thickness or depth; keep one"
            elif elevation >= level:
                fault = f"bottom_elevation must be under the {level:g} m of the layer above"
            level, depth_is_exact = elevation, False
        elif bottom_depth is not None:
            if bottom_depth <= depth:
                fault = f"bottom_depth must be more than the {depth:g} m at which the layer starts"
            elif thickness is not None and (
                not depth_is_exact or abs(depth + thickness - bottom_depth) > _CENTIMETRE
            ):
                fault = "thickness and bottom_depth disagree"
            depth = bottom_depth
        else:
            depth += thickness or 0
        if fault:
            raise table.error(fault + where, stratum.row)
