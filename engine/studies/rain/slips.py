"""The slips that full searches have found in a section's wet states, and the lowest of them in any other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...fields.infiltration.soaking import Soaking
from ...methods.equilibrium.janbu import janbu_corrected
from ...methods.equilibrium.slicer import Slicer
from ...methods.equilibrium.surfaces import Surfaces
from ...methods.equilibrium.tangents import solve_with_tangents
from ...methods.registry import METHODS, solve
from ...methods.search.slips import surface_of
from ...model.errors import InputError
from ...model.geometry import Geometry
from ...model.result import NO_SLOPE_FACTOR, Options, Result, critical

# They find their own plane, and are quick enough to be run whole at each moment.
_PLANES = ("infinite-slope", "culmann")
RAIN_METHODS = tuple(name for name, method in METHODS.items() if method.is_of_slices or name in _PLANES)
# In metres of head: states that differ by less are searched once.
_SAME = 2e-3


class WetSlips:
    def __init__(self, soaking: Soaking, method: str, options: Options) -> None:
        if method not in RAIN_METHODS:
            raise InputError(f"{method} is too slow to follow a storm; use {', '.join(RAIN_METHODS)}")
        self.soaking, self.method = soaking, method
        self.options = replace(options, second_opinions=False, partial_factors=False)
        self.results: list[Result] = []
        self._searched: list[tuple[np.ndarray, Result]] = []

    def search(self, head: np.ndarray) -> Result:
        """Its slips are known from then on."""
        for other, result in self._searched:
            if np.abs(other - head).max() < _SAME:
                return result
        results = self._solve(head)
        known = {(item.slip, item.unloaded) for item in self.results}
        self.results += [item for item in results if item.slip and (item.slip, item.unloaded) not in known]
        self._searched.append((head, critical(results)))
        return critical(results)

    def stands(self, head: np.ndarray, factor: float) -> bool:
        """Whether no slip is under this factor. A wetter state in which none was saves the search."""
        if any((found.fs or 0) >= factor and (other >= head).all() for other, found in self._searched):
            return True
        return (self.search(head).fs or factor) >= factor

    def factors(self, heads: Sequence[np.ndarray]) -> tuple[np.ndarray, list[Result]]:
        """For each state, the lowest factor, and the search that found its slip."""
        return self.with_factors_of(0, heads)[:2]

    def lowest_in(self, head: np.ndarray) -> int:
        """The place of its lowest slip among those known."""
        return 0 if self.method in _PLANES else int(self._table([head]).argmin())

    def with_factors_of(
        self, slip: int, heads: Sequence[np.ndarray]
    ) -> tuple[np.ndarray, list[Result], np.ndarray]:
        """As `factors`, and then the factors of the slip in this place."""
        self.options.stop_if_cancelled()
        if self.method in _PLANES:
            results = [critical(self._solve(head)) for head in heads]
            factors = np.array([item.fs or NO_SLOPE_FACTOR for item in results])
            return factors, results, factors
        table = self._table(heads)
        return table.min(axis=0), [self.results[place] for place in table.argmin(axis=0)], table[slip]

    def _table(self, heads: Sequence[np.ndarray]) -> np.ndarray:
        """A row for each known slip, and a column for each state."""
        section = self.soaking.section
        section = replace(section, water=replace(section.water, wetting=self.soaking.wetting(heads)))
        slicers = {
            is_unloaded: Slicer(Geometry(section.without_variable_loads() if is_unloaded else section))
            for is_unloaded in {item.unloaded for item in self.results}
        }
        alike = defaultdict(list)
        for place, item in enumerate(self.results):
            if item.slip:
                surface = surface_of(slicers[item.unloaded].geometry, item.slip)
                key = item.solved_by or self.method, item.unloaded, len(surface.x), surface.circle is None
                alike[key].append((place, surface))
        factors = np.full((len(self.results), len(heads)), np.inf)
        for (method, is_unloaded, *_), members in alike.items():
            places, surfaces = zip(*members)
            slices = slicers[is_unloaded].cut(_each_repeated(surfaces, len(heads)))
            fs = solve_with_tangents(METHODS[method].solver or janbu_corrected, slices)[1].fs
            # Leaving out a slip that the method cannot solve would flatter the slope.
            if np.isnan(fs).any():
                fs = np.where(np.isnan(fs), solve_with_tangents(janbu_corrected, slices)[1].fs, fs)
            factors[list(places)] = np.fmin(fs, NO_SLOPE_FACTOR).reshape(len(places), -1)
        return factors

    def _solve(self, head: np.ndarray) -> tuple[Result, ...]:
        self.options.stop_if_cancelled()
        results = solve(self.soaking.section_at(head), self.method, self.options)
        for failed in (item for item in results if item.failed):
            raise InputError(failed.status)
        return results


def _each_repeated(surfaces: Sequence[Surfaces], count: int) -> Surfaces:
    def joined(name: str) -> np.ndarray:
        return np.hstack([getattr(item, name) for item in surfaces]).repeat(count, axis=1)

    return Surfaces(joined("x"), joined("z"), None if surfaces[0].circle is None else joined("circle"))
