"""The rows of a table of stability coefficients."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

from ..model.errors import InputError
from .coefficients import Coefficients, SimpleSlope

MAX_SLOPES = 5000
MAX_CHARTED = 12
COLUMNS = (
    *("c_over_gamma_h", "phi_deg", "slope_deg", "m", "n", "xe_over_h"),
    *("ru", "fs_line", "fs_search", "xe_search"),
)


def simple_slopes(lists: Sequence[Sequence[float]], depth_factor: float, is_charted: bool) -> list[SimpleSlope]:
    """Every combination of the lists of c/γH, friction angle and slope angle."""
    distinct = [sorted(set(values)) for values in lists]
    if math.prod(map(len, distinct)) > MAX_SLOPES:
        raise InputError(f"The lists make more than the limit of {MAX_SLOPES:,} slopes.")
    if is_charted and len(distinct[0]) > MAX_CHARTED:
        raise InputError(f"A chart takes up to {MAX_CHARTED} values of c/γH.")
    combinations = list(itertools.product(*distinct))
    # Lists that both start at zero are usual, and that one pairing is no soil.
    soils = [values for values in combinations if any(values[:2])] or combinations
    return [SimpleSlope(cohesion, friction, angle, depth_factor) for cohesion, friction, angle in soils]


def table_row(slope: SimpleSlope, line: Coefficients, ru: float | None) -> dict[str, float | None]:
    values: list[float | None] = [slope.cohesion_number, slope.friction_angle, slope.slope_angle]
    values += [line.m, line.n, line.reach]
    if ru is not None:
        direct = slope.search(ru)
        reach = direct.slip.behind_crest if direct.slip else None
        values += [ru, line.factor(ru) if line.factor(ru) > 0 else None, direct.fs, reach]
    return dict(zip(COLUMNS, values))
