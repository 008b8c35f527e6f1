"""The Section: an immutable description of one slope problem."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from .materials import Material
from .road import stretching_at
from .wetting import Wetting

Point = tuple[float, float]
Polyline = tuple[Point, ...]

WATER_UNIT_WEIGHT = 9.81
# Kinds of seepage. The first is saturated up to the ground and drains parallel to it; the others are solved.
PARALLEL, SATURATED, UNCONFINED = SEEPAGE_KINDS = ("parallel", "saturated", "unconfined")
SOLVED_SEEPAGE = (UNCONFINED, SATURATED)


@dataclass(frozen=True)
class Layer:
    """A point belongs to the first layer whose bottom is below it. The last has no bottom."""

    material: Material
    bottom: Polyline | None = None


@dataclass(frozen=True)
class Region:
    """A polygon laid over the layers and over earlier regions, and clipped to the ground."""

    material: Material
    polygon: tuple[Point, ...]


@dataclass(frozen=True)
class Water:
    table: Polyline | None = None
    unit_weight: float = WATER_UNIT_WEIGHT
    seepage: str | None = None
    # The standard deviation of the water tables' level.
    table_sd: float = 0.0
    # The table after a rapid drawdown. Its load case makes that the `table`, and keeps the old water as `before`.
    drawdown_table: Polyline | None = None
    before: Water | None = None
    # What rain has added. It is never stored.
    wetting: Wetting | None = None

    @property
    def needs_solving(self) -> bool:
        return self.seepage in SOLVED_SEEPAGE


@dataclass(frozen=True)
class Surcharge:
    """Vertical pressure per horizontal metre, varying linearly from start to end."""

    start: float
    end: float
    start_pressure: float
    end_pressure: float
    # A variable load, such as traffic, counts only where it lowers the factor.
    variable: bool = False


@dataclass(frozen=True)
class LineLoad:
    """A vertical force on the ground, per metre of road."""

    x: float
    force: float


@dataclass(frozen=True)
class Seismic:
    """kh acts out of the slope and kv downward, both on the weight of the ground."""

    kh: float = 0.0
    kv: float = 0.0


@dataclass(frozen=True)
class TensionCrack:
    # None is the Rankine tension depth, wherever the crack opens.
    depth: float | None = None
    water_fill: float = 0.0


@dataclass(frozen=True)
class Reinforcement:
    head: Point
    tail: Point
    tensile_capacity: float
    # None is fully anchored.
    pullout: float | None = None
    # A passive pull is divided by the factor of safety.
    passive: bool = False
    # What the head holds; None is everything. `stripping` adds to it for each metre, and None is as `pullout`.
    plate_capacity: float | None = None
    stripping: float | None = None


@dataclass(frozen=True)
class Pile:
    """A vertical row from the ground down to the level `tip`."""

    x: float
    tip: float
    # Per metre of road.
    shear_capacity: float | None = None
    # These give Ito and Matsui's pressure. The spacing is from centre to centre.
    diameter: float | None = None
    spacing: float | None = None
    passive: bool = False


@dataclass(frozen=True)
class DrawnSlip:
    """A slip for searches to try beside their own: a centre and a radius, or else points."""

    circle: tuple[float, float, float] | None = None
    polyline: Polyline | None = None


@dataclass(frozen=True)
class Location:
    """Where the ground line's two ends lay on the map, so that a later edit can be noticed."""

    crs: str
    start: Point
    end: Point
    # Degrees from square to the road.
    skew: float = 0.0


@dataclass(frozen=True)
class Section:
    ground: Polyline
    layers: tuple[Layer, ...]
    water: Water = Water()
    loads: tuple[Surcharge, ...] = ()
    seismic: Seismic = Seismic()
    tension_crack: TensionCrack | None = None
    reinforcement: tuple[Reinforcement, ...] = ()
    location: Location | None = None
    piles: tuple[Pile, ...] = ()
    line_loads: tuple[LineLoad, ...] = ()
    regions: tuple[Region, ...] = ()
    slips: tuple[DrawnSlip, ...] = ()

    @property
    def materials(self) -> tuple[Material, ...]:
        return tuple(dict.fromkeys(item.material for part in (self.layers, self.regions) for item in part))

    @property
    def is_loaded(self) -> bool:
        """Whether anything but its weight could drive level ground."""
        return bool(self.loads or self.line_loads or self.seismic.kh)

    @property
    def needs_three_stages(self) -> bool:
        return self.water.before is not None and any(item.drawdown_strength for item in self.materials)

    @property
    def width(self) -> float:
        return self.ground[-1][0] - self.ground[0][0]

    def with_materials(self, change: Callable[[Material], Material]) -> Section:
        return replace(
            self,
            layers=tuple(Layer(change(layer.material), layer.bottom) for layer in self.layers),
            regions=tuple(Region(change(region.material), region.polygon) for region in self.regions),
        )

    def without_variable_loads(self) -> Section:
        return replace(self, loads=tuple(load for load in self.loads if not load.variable))

    def with_variable_loads_times(self, factor: float) -> Section:
        loads = (
            replace(load, start_pressure=load.start_pressure * factor, end_pressure=load.end_pressure * factor)
            if load.variable
            else load
            for load in self.loads
        )
        return replace(self, loads=tuple(loads))

    def with_traffic(self, pressure: float, road_width: float) -> Section:
        """With this pressure on the road, about x = 0, as the only variable load."""
        edge = road_width / 2 * stretching_at(self.location.skew if self.location else 0)
        traffic = (Surcharge(-edge, edge, pressure, pressure, variable=True),) if pressure else ()
        return replace(self, loads=self.without_variable_loads().loads + traffic)
