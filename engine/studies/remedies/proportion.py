"""What no works may do, whatever their factor: take a road, raise a hillside, fill a valley or quarry rock."""

from __future__ import annotations

from collections.abc import Sequence

from .bare_faces import check_bare_ground
from .failing_section import FailingSection
from .lines import between, facing, greatest_over
from .sites import Obstacle, Use
from .wall_geometry import Wall
from .works import TooLargeError, Works

# In metres.
_INTO_BEDROCK, _SLACK, _DITCH = 1.5, 0.3, 2.0


class ClashError(TooLargeError):
    """Other works stand there."""

    def __init__(self, name: str) -> None:
        super().__init__(f"it would run into {name}")
        self.name = name


def check_proportion(task: FailingSection, works: Works, obstacles: Sequence[Obstacle]) -> None:
    """Raises NoRemedyError, which says what is wrong."""
    site = works.site
    for obstacle in sorted(obstacles, key=lambda item: item.use is Use.ROAD):
        if _runs_into(works, obstacle):
            if obstacle.use is Use.ROAD:
                raise TooLargeError(f"it would run into {obstacle.name}")
            raise ClashError(obstacle.name)
    if works.surface[0, 0] < site.room[0] - 0.01 or works.surface[-1, 0] > site.room[1] + 0.01:
        raise TooLargeError("it would run onto the road")
    bedrock = facing(task.bedrock, site.sign)
    dug = max(
        greatest_over(between(bedrock, *line[[0, -1], 0]), line) for line in (works.surface, works.formation)
    )
    if dug > _INTO_BEDROCK:
        raise TooLargeError(f"it would be dug {dug:.1f} m into bedrock")
    under = between(site.ground, *works.surface[[0, -1], 0])[:, 1]
    if not site.is_cut and under[0] - under.min() > _DITCH:
        raise TooLargeError("it would fill the valley and climb its far side")
    if isinstance(works, Wall):
        raised = greatest_over(works.surface, site.ground)
        if raised > task.criteria.tier_height / (2 if site.is_cut else 1) + _SLACK:
            raise TooLargeError(f"it would raise the ground by {raised:.1f} m")
    check_bare_ground(task, works)


def _runs_into(works: Works, obstacle: Obstacle) -> bool:
    """Nails may pass under a road, a berm or each other, but not under ground that is dug."""
    if obstacle.use is Use.ANCHORING and works.use is not Use.DUG:
        return False
    spans = filter(None, (works.offsets, works.anchorage if obstacle.use is Use.DUG else None))
    return any(start < obstacle.end - 1e-6 and end > obstacle.start + 1e-6 for start, end in spans)
