"""Why no remedy was found, in words."""

from __future__ import annotations

from ...model.result import Slip
from .failing_section import FailingSection, Trial, failing, shortfall
from .sites import meets, sign_of

_HILLSIDE = "under the road and through the whole hillside"


def place(slip: Slip) -> str:
    return "from offset {:.0f} m to {:.0f} m".format(*sorted((slip.x_toe, slip.x_crest)))


def _is_hillside(slip: Slip) -> bool:
    return slip.x_toe * slip.x_crest < 0 and min(abs(slip.x_toe), abs(slip.x_crest)) > 10


def why(task: FailingSection, trials: list[Trial], name: str, *faults: str) -> str:
    reasons = [*_nearest(trials, name), *faults] or ["the works for two slopes undermine each other"]
    deep = [item for item, slip in failing(task.before) if _is_hillside(slip)]
    if deep and _HILLSIDE not in reasons[0]:
        reasons.append(f"a slip {_HILLSIDE} has {shortfall(deep[0])}")
    return "; ".join(reasons)


def _nearest(trials: list[Trial], name: str) -> list[str]:
    """How near the best trial came, and what stood in its way."""
    worst = [(*slips[0], trial) for trial in trials if (slips := failing(trial.after))]
    if not worst:
        return [f"the {name} cannot be checked: {trial.after.status}" for trial in trials[-1:]]
    item, slip, trial = max(worst, key=lambda found: found[0].margin)
    sign, where = sign_of(slip), "clear of it"
    for works in trial.earthworks.works:
        if meets(slip, works.site.sign, works.span):
            toe_level = slip.points[0][1]
            where = "above its foot" if toe_level > works.outfall + 0.1 else "under and behind it"
            if sign * slip.x_crest < works.span[0] + 0.5:
                where = "below it"
    where = _HILLSIDE if _is_hillside(slip) else where
    return [f"the best {name} gives {shortfall(item)}, on a slip {where}, {place(slip)}"]
