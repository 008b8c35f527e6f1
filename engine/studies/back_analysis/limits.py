"""The value of one input at which a section has a given factor, with the slip searched again at every trial."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from ...methods.registry import solve
from ...model.errors import InputError, unknown_name
from ...model.limits import RANGES
from ...model.load_cases import LoadCase
from ...model.materials import Material
from ...model.result import NO_SLOPE_FACTOR, Options, Result, critical
from ...model.scatter import SCATTER_KEYS, value_of, with_value
from ...model.section import Section
from ..probability.known_slips import on_side

# A water table at one depth under the ground, in place of the section's.
WATER_DEPTH = "water_depth"
KEYS = (*SCATTER_KEYS, WATER_DEPTH)
# The factor falls as these rise, or mostly so.
WEAKENING = ("ru", "unit_weight")
_FIRST_DEPTH = 2.0


class Limit(NamedTuple):
    # Infinite where no value will do, on the side that the root would lie.
    value: float
    # At that value, or at the last one tried.
    section: Section
    result: Result
    last_tried: float


@dataclass(frozen=True)
class Unknown:
    material: str
    key: str

    @property
    def label(self) -> str:
        return "depth of the water table" if self.key == WATER_DEPTH else f"{self.key} of {self.material}"

    @property
    def unit(self) -> str:
        return RANGES["depth" if self.key == WATER_DEPTH else self.key].unit

    def material_in(self, section: Section) -> Material:
        by_name = {material.name: material for material in section.materials}
        if self.material not in by_name:
            raise InputError(unknown_name("material", self.material, by_name))
        if value_of(by_name[self.material], self.key) is None:
            raise InputError(f"{self.material} has no {self.key} to vary")
        return by_name[self.material]

    def set_in(self, section: Section, case: LoadCase, value: float) -> Section:
        if self.key == WATER_DEPTH:
            if case.water not in ("site", "seepage"):
                raise InputError(f"a load case that is {case.water} has no water table to vary")
            return replace(case, water_depth=value).apply(section)
        changed = section.with_materials(
            lambda item: with_value(item, self.key, value) if item.name == self.material else item
        )
        return replace(case, undrained=case.undrained or self.key.startswith("undrained")).apply(changed)


def limit_of(
    section: Section,
    case: LoadCase,
    method: str,
    options: Options,
    unknown: Unknown,
    factor: float = 1.0,
    side: str | None = None,
) -> Limit:
    # Imported late, so that the provider loads where SciPy is missing.
    from scipy.optimize import brentq

    @cache
    def result_at(value: float) -> Result:
        options.stop_if_cancelled()
        results = on_side(solve(unknown.set_in(section, case, value), method, options), side)
        if not results:
            raise InputError(f"the section has no ground on the {side}")
        result = critical(results)
        if result.failed:
            raise InputError(f"with {unknown.label} {value:.4g}: {result.status}")
        return result

    def excess(value: float) -> float:
        return min(result_at(value).fs or NO_SLOPE_FACTOR, 10 * factor) - factor

    def limit(value: float, at: float) -> Limit:
        return Limit(value, unknown.set_in(section, case, at), result_at(at), at)

    if unknown.key == WATER_DEPTH:
        start, low, high = _FIRST_DEPTH, 0.0, max(section.width, 2 * _FIRST_DEPTH)
    else:
        start = value_of(unknown.material_in(section), unknown.key) or 0.0
        low, high = RANGES[unknown.key].low, RANGES[unknown.key].high
    heading = 1 if (excess(start) < 0) != (unknown.key in WEAKENING) else -1
    # Weight may hold a slope up, as in a berm or under water.
    for way in (heading, -heading) if unknown.key == "unit_weight" else (heading,):
        near, step = start, max(0.3 * start, min(0.2 * high, 2))
        while (far := min(max(near + way * step, low), high)) != near:
            if excess(far) * excess(start) <= 0:
                root = float(brentq(excess, near, far, xtol=1e-4, rtol=5e-4))
                return limit(root, root)
            near, step = far, 4 * step
    return limit(heading * math.inf, near)
