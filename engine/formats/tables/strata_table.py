"""The strata table: one row per layer, top down. Its rules are in docs/strata.md."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations

from ...model.limits import MAX_LAYERS
from ...model.scatter import describe_scatter
from ...site.geology.strata import Strata, Stratum, name_key
from .chainages import CHAINAGES
from .strata_columns import STRATA
from .strata_rows import RowReader
from .table import Table

MAX_ROWS = 2000
_CENTIMETRE = 0.0101


def read_strata(table: Table, is_logged: bool = False) -> tuple[Strata, list[str]]:
    """The strata, and warnings about what was ignored or assumed.

    `is_logged` says that boreholes give the layers, and the table only their properties.
    """
    reader = RowReader(table, STRATA)
    rows = reader.rows
    if not 1 <= len(rows) <= MAX_ROWS:
        raise table.error(f"needs from 1 to {MAX_ROWS:,} rows of layers under its header, and has {len(rows):,}")
    reader.check_units_agree()
    natural, fills = (
        tuple(reader.stratum(row) for row in rows if reader.is_fill(row) == wanted) for wanted in (False, True)
    )
    if not natural:
        raise table.error("has only fill; add the layers of the natural ground")
    for first, second in combinations(fills, 2):
        overlaps = first.from_chainage < second.to_chainage and second.from_chainage < first.to_chainage
        if overlaps and bool(Strata((first,)).limits) == bool(Strata((second,)).limits):
            raise table.error(f"is fill, and so is row {first.row}; give each its own chainages", second.row)
    strata = Strata(natural, fills, any(map(reader.is_bare, CHAINAGES)))
    is_complete = False
    for where, stack in _stacks(strata):
        (_check_names if is_logged else _check_stack)(table, stack, where)
        is_complete |= bool(stack) and not stack[-1].has_bottom
    if not is_complete:
        raise table.error(
            "the last layer must have no thickness or bottom; leave that blank, or add the layer under it",
            strata.rows[-1].row,
        )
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
        ("growth counted from level {:g} m", material.gradient_datum),
        ("{:g} m thick", stratum.thickness),
        ("down to a depth of {:g} m", stratum.bottom_depth),
        ("down to level {:g} m", stratum.bottom_elevation),
        ("from chainage {:.10g} m", stratum.from_chainage),
        ("to chainage {:.10g} m", stratum.to_chainage),
    )
    parts += [text.format(value) for text, value in optional if value is not None and math.isfinite(value)]
    named = (
        ("down to the levels in {!r}", stratum.bottom_raster),
        ("down to the depths in {!r}", stratum.depth_raster),
        ("in the zone {!r}", stratum.zone),
    )
    parts += [text.format(name) for text, name in named if name]
    return f"{material.name}: {', '.join(filter(None, [*parts, describe_scatter(material)]))}"


def _stacks(strata: Strata) -> Iterator[tuple[str, list[Stratum]]]:
    """Every stack of rows that some place can have, and where."""
    for zone in [*sorted(strata.zones), None]:
        part = strata.in_zone(zone)
        limits = part.limits or [0.0]
        between = [(a + b) / 2 for a, b in zip(limits, limits[1:])]
        for at in (*between, *limits, limits[0] - 1, limits[-1] + 1):
            where = f" at chainage {at:.10g} m" * bool(part.limits) + f" in the zone {zone!r}" * bool(zone)
            yield where, part.covering(at)


def _check_names(table: Table, stack: list[Stratum], where: str) -> None:
    first: dict[str, int] = {}
    for stratum in stack:
        if stratum.has_bottom:
            raise table.error(
                "gives a thickness or a bottom, but the boreholes give the layers. Leave it blank, "
                "or take only the water from the boreholes (BOREHOLE_USE)",
                stratum.row,
            )
        if (row := first.setdefault(name_key(stratum.material.name), stratum.row)) != stratum.row:
            raise table.error(f"has the same name as row {row}{where}", stratum.row)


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
        elif stratum.raster:
            depth_is_exact = False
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
