"""A ground profile, its strata and its groundwater to a section's model, rounded to millimetres.

Layers run a section's whole width, so one that is absent from a part has its bottom above the ground there.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...model.codes.strata import DATUM_OVER_GROUND, ROAD_FLOODED
from ...model.errors import InputError
from ...model.finding import Finding
from ...model.limits import MAX_LAYERS
from ...model.materials import Material
from ...model.section import Location, Pile, Reinforcement
from ...model.section_writing import layers_to_json
from .strata import Stratum

# Boundaries that do not follow the ground are sampled at least this often, in metres.
_LONGEST_STEP = 2.0
# Enough to keep a boundary above the ground after both are rounded.
_CLEAR = 0.002
# In metres over the ground. A datum may be the level of ground that has since been dug away.
_HIGH_DATUM = 10


class Bed(NamedTuple):
    # Its place in the order of all the section's beds.
    rank: tuple[int, ...]
    stratum: Stratum
    # None for the last.
    bottom: np.ndarray | None


@dataclass(frozen=True, eq=False)
class Trace:
    """The offsets at which a section's boundaries are worked out, with the ground and the zone at each."""

    x: np.ndarray
    ground: np.ndarray
    zones: dict[str | None, np.ndarray]

    @classmethod
    def dense(cls, offsets: np.ndarray, ground: np.ndarray, spans: Sequence[tuple[float, str | None]]) -> Trace:
        """`spans` are the offset at which each zone ends, and its name. A change of zone has its offset twice."""
        wide = np.flatnonzero(np.diff(offsets) > 1.01 * _LONGEST_STEP)
        if not len(wide) and len(spans) == 1:
            return cls(offsets, ground, {spans[0][1]: np.ones(len(offsets), bool)})
        changes = np.array([end for end, _ in spans[:-1]])
        added = np.concatenate(
            [changes, changes, *(np.arange(offsets[i], offsets[i + 1], _LONGEST_STEP)[1:] for i in wide)]
        )
        order = np.argsort(np.append(offsets, added), kind="stable")
        x, heights = np.append(offsets, added)[order], np.append(ground, np.interp(added, offsets, ground))[order]
        span = np.searchsorted(np.searchsorted(x, changes, "right") - 1, np.arange(len(x)), "right")
        names = [name for _, name in spans]
        masks = {name: np.isin(span, [i for i, other in enumerate(names) if other == name]) for name in names}
        return cls(x, heights, masks)


@dataclass(frozen=True)
class Groundwater:
    """A depth under the ground, a level, or both, beside any mapped tables: the highest holds at each point."""

    depth: float | None = None
    level: float | None = None

    def table(
        self, ground: np.ndarray, mapped: Sequence[np.ndarray] = (), finished: np.ndarray | None = None
    ) -> np.ndarray | None:
        """`finished` is the surface after any earthworks, and `ground` the one before."""
        # Water that is mapped above the ground, as in a cut, drains away. A pond there would hold the slope up.
        surface = ground if finished is None else np.minimum(ground, finished)
        tables = [np.minimum(table, surface) for table in mapped]
        if self.depth is not None:
            tables.append(np.minimum(ground - self.depth, surface))
        if self.level is not None:
            tables.append(np.full_like(ground, self.level))
        return np.max(tables, axis=0) if tables else None

    def findings(self, offsets: np.ndarray, ground: np.ndarray) -> tuple[Finding, ...]:
        """Standing water holds a slope up, so a level in the wrong unit or datum errs on the unsafe side."""
        flood = 0.0 if self.level is None else self.level - np.interp(0, offsets, ground)
        return (ROAD_FLOODED(depth=float(flood)),) if flood > 0 else ()


def datum_findings(beds: Sequence[Bed], ground: np.ndarray) -> list[Finding]:
    soils = {bed.stratum.material.name: bed.stratum.material.gradient_datum for bed in beds}
    heights = {name: level - float(ground.max()) for name, level in soils.items() if level is not None}
    return [
        DATUM_OVER_GROUND(soil=name, height=height) for name, height in heights.items() if height > _HIGH_DATUM
    ]


def stack(strata: Sequence[Stratum], ground: np.ndarray, raster: Callable[[str], np.ndarray]) -> list[Bed]:
    """`raster` gives the values of a named raster, in metres, along the section."""
    beds, top = [], ground
    for stratum in strata:
        bottom = stratum.bottom(ground, top, raster)
        beds.append(Bed((stratum.row,), stratum, bottom))
        top = top if bottom is None else np.minimum(top, bottom)
    return beds


def side_by_side(trace: Trace, beds_in: Callable[[str | None], list[Bed]]) -> list[Bed]:
    """One list of beds from that of each zone."""
    parts = [(mask, bed) for zone, mask in trace.zones.items() for bed in beds_in(zone)]
    lowest = trace.ground.min()
    for mask, bed in parts:
        if bed.bottom is not None:
            if np.isnan(bed.bottom[mask]).any():
                raise InputError(
                    f"the raster for the bottom of {bed.stratum.material.name} does not cover the section"
                )
            lowest = min(lowest, bed.bottom[mask].min())
    # No slip within a section is deeper than half its width.
    deep = np.floor(lowest - np.ptp(trace.x) / 2)
    strata = {bed.rank: bed.stratum for _, bed in parts}
    bottoms = dict(zip(strata, np.tile(trace.ground + _CLEAR, (len(strata), 1))))
    for mask, bed in parts:
        bottoms[bed.rank][mask] = deep if bed.bottom is None else bed.bottom[mask]
    *upper, last = sorted(strata)
    return [*(Bed(rank, strata[rank], bottoms[rank]) for rank in upper), Bed(last, strata[last], None)]


def build_model(
    ground: np.ndarray,
    trace: Trace,
    beds: Sequence[Bed],
    table: np.ndarray | None,
    location: Location,
    reinforcement: Sequence[Reinforcement] = (),
    piles: Sequence[Pile] = (),
) -> str:
    """The text of a `model` field. `ground` has a row for each offset and its height."""
    if len(beds) > MAX_LAYERS:
        raise InputError(f"the section has {len(beds)} layers, and the limit is {MAX_LAYERS}")
    materials = _distinctly_named([bed.stratum for bed in beds])
    bottoms = [_boundary(trace.x, bed.bottom) for bed in beds if bed.bottom is not None]
    return layers_to_json(
        ground,
        materials,
        bottoms,
        None if table is None else _boundary(trace.x, table),
        location,
        reinforcement,
        piles,
    )


def _distinctly_named(strata: Sequence[Stratum]) -> list[Material]:
    """A section keeps its materials by name, so two different ones must not share it."""
    named: dict[str, Material] = {}
    materials = []
    for stratum in strata:
        material = stratum.material
        while named.setdefault(material.name, material) != material:
            material = replace(material, name=f"{material.name} (row {stratum.row})")
        materials.append(material)
    return materials


def _boundary(x: np.ndarray, z: np.ndarray) -> np.ndarray:
    points = np.array([x, z]).T
    return points[[0, -1]] if z.min() == z.max() else points
