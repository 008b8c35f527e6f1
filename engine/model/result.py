"""What a method finds, and what it is asked."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from .errors import CancelledError
from .finding import Finding
from .road import Road
from .section import Polyline

OK = "ok"
NO_SLOPE = "no slope"
CIRCULAR, NONCIRCULAR, AUTO = SEARCHES = ("circular", "noncircular", "auto")
# In metres: the minimum depth where none is given, and the thinnest cover whose slips then count all the same.
USUAL_MIN_DEPTH, THINNEST_COVER = 1.0, 0.5
# Ground with a factor over this counts as level.
NO_SLOPE_FACTOR = 1000
SIDES = ("left", "right")
# Names in `Result.extras`.
GRAVITY_FACTOR, FACE_GRAVITY_FACTOR, SPENCER_FACTOR = "gravity_factor", "gravity_factor_face", "spencer_fs"
SHALLOW_FACTOR = "shallow_fs"
POLE = ("pole_x", "pole_z")
EQUIVALENT_RU, DISCHARGE = SEEPAGE_FIGURES = ("equivalent_ru", "discharge")


def never() -> bool:
    return False


@dataclass(frozen=True)
class Side:
    """Between two wedges. The angle is from the vertical, positive where the top leans toward the head."""

    angle: float
    # Cohesion and friction angle; None is the strength of the ground that the side cuts.
    strength: tuple[float, float] | None = None


@dataclass(frozen=True)
class Options:
    min_depth: float = 0.0
    # Whether a slip on the base of a cover counts, though the cover is thinner than the minimum depth.
    thin_cover: bool = False
    search: str = CIRCULAR
    # Slips that lie wholly further than this from x = 0 do not count.
    max_distance: float | None = None
    # Only slips that undermine or bury this road count.
    threatening: Road | None = None
    # Only slips count that take in some of the ground between these offsets, and slide toward the first.
    meeting: tuple[float, float] | None = None
    # Whether each side of x = 0 gets its own result.
    by_side: bool = False
    # Whether a circular search counts slips that run along a thin seam on the bedrock. Published circular
    # searches do not; without it, such a slip's factor is given in a warning.
    along_seams: bool = True
    # A given surface is solved in place of a search.
    circle: tuple[float, float, float] | None = None
    polyline: Polyline | None = None
    # For wedges: one for each inner vertex of the polyline, from the toe.
    sides: tuple[Side, ...] | None = None
    slices: int = 50
    # Whether to add the factors on cohesion, friction and height.
    partial_factors: bool = False
    # Whether to look also for slips that do not count: shallower ones, and other shapes beside a circle.
    second_opinions: bool = True
    # Multiplies the density of the search; the benchmarks use it to check the default.
    effort: int = 1
    # Asked during long solutions. It is set in the process that does the work.
    is_cancelled: Callable[[], bool] = field(default=never, compare=False)
    # Given each batch of trial surfaces and their factors, so that a search can be shown.
    on_trials: Callable[..., None] | None = field(default=None, compare=False)

    def with_min_depth(self, depth: float | None) -> Options:
        """None is the blank minimum depth."""
        return replace(self, min_depth=USUAL_MIN_DEPTH if depth is None else depth, thin_cover=depth is None)

    def stop_if_cancelled(self) -> None:
        if self.is_cancelled():
            raise CancelledError


@dataclass(frozen=True)
class Slip:
    """`points` run from the toe to the ground at the head, up the tension crack if there is one."""

    points: Polyline
    depth: float
    area: float
    circle: tuple[float, float, float] | None = None
    crack_depth: float = 0.0
    # From the crest of the slope back to the head, horizontally.
    behind_crest: float = 0.0
    # The lines between wedges.
    sides: tuple[Polyline, ...] = ()

    @property
    def x_toe(self) -> float:
        return self.points[0][0]

    @property
    def x_crest(self) -> float:
        return self.points[-1][0]

    @property
    def side(self) -> str:
        return SIDES[self.x_toe + self.x_crest >= 0]

    @property
    def shape(self) -> str:
        return CIRCULAR if self.circle else NONCIRCULAR

    @property
    def mode(self) -> str:
        """By depth over length, with the limits of Khandelwal and others."""
        (x_toe, z_toe), (x_crest, z_crest) = self.points[0], self.points[-1]
        ratio = self.depth / ((x_crest - x_toe) ** 2 + (z_crest - z_toe) ** 2) ** 0.5
        if ratio < 0.10:
            return "translational"
        return "rotational" if ratio > 0.15 else "mixed"


class Band(NamedTuple):
    """Shear strain on a square grid whose first point is (x, z), as digits from 0 for none to 9 for the most."""

    x: float
    z: float
    spacing: float
    # From left to right: how many points of 0 come first, and the digits upward from there.
    columns: tuple[tuple[int, str], ...]


@dataclass(frozen=True)
class Result:
    """`fs` is finite and positive, or it is None and `status` says why."""

    method: str
    side: str | None = None
    fs: float | None = None
    status: str = OK
    slip: Slip | None = None
    findings: tuple[Finding, ...] = ()
    trials: int = 0
    unsolved: int = 0
    # Figures that only some methods give, by name.
    extras: dict[str, float] = field(default_factory=dict)
    # The method whose factor this is, where the one asked for had no solution on the lowest slip.
    solved_by: str | None = None
    # Whether the slope is weakest with its variable loads away.
    unloaded: bool = False
    # The rows of the slice table, where they cannot be made again from the slip alone.
    table: tuple[dict[str, float], ...] = ()
    # Of strength reduction: where the ground shears, and the slip by limit equilibrium to set beside it.
    band: Band | None = None
    spencer_slip: Slip | None = None
    # What the slip does to the road, where that was asked.
    threat: str | None = None

    @property
    def failed(self) -> bool:
        return self.status not in (OK, NO_SLOPE)

    def to_dict(self) -> dict[str, Any]:
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        values |= {name: values[name] and dict(vars(values[name])) for name in ("slip", "spencer_slip")}
        values["findings"] = [finding.to_dict() for finding in self.findings]
        return {name: value for name, value in values.items() if value or name not in ("band", "spencer_slip")}

    @classmethod
    def from_dict(cls, values: dict[str, Any]) -> Result:
        values = values | {
            "table": tuple(values["table"]),
            "findings": tuple(map(Finding.from_dict, values["findings"])),
        }
        values |= {name: _slip_from(values[name]) for name in ("slip", "spencer_slip") if values.get(name)}
        if values.get("band"):
            x, z, spacing, columns = values["band"]
            values["band"] = Band(x, z, spacing, tuple((blank, digits) for blank, digits in columns))
        return cls(**values)


def _slip_from(values: dict[str, Any]) -> Slip:
    points = tuple((x, z) for x, z in values["points"])
    sides = tuple(tuple((x, z) for x, z in side) for side in values["sides"])
    circle = values["circle"] and tuple(values["circle"])
    return Slip(**{**values, "points": points, "sides": sides, "circle": circle})


def critical(results: tuple[Result, ...]) -> Result:
    """The lowest factor; failing that, the reason why there is none."""
    return min(results, key=lambda result: (result.fs is None, result.fs or 0, not result.failed))
