"""Finds the smallest works that bring a section to its targets, with few searches.

Every failing slope gets a site, and every site a ladder of sizes. Each trial is a full analysis of the section
with the works in it, and only a trial that passed is ever returned. The next size comes from a straight line
through the margins found so far.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..assessment import ADEQUATE, NOT_ANALYSED, Analysis, Assessment, CaseResult, assess
from ..result import Slip
from ..section.model import Section
from .brief import Brief
from .second_search import search_again
from .sites import Site, sign_of, site_of
from .works import Earthworks, NoRemedyError, Works

_HILLSIDE = "under the road and through the whole hillside"
_MOST_SITES = 4
_MOST_TRIALS = 16


@dataclass(frozen=True)
class Task:
    section: Section
    before: Assessment
    brief: Brief
    is_cancelled: Callable[[], bool]

    @property
    def analysis(self) -> Analysis:
        return self.before.analysis

    def assess(self, section: Section) -> Assessment:
        options = replace(self.analysis.options, partial_factors=False)
        return assess(section, replace(self.analysis, options=options), self.is_cancelled)


class Trial(NamedTuple):
    earthworks: Earthworks
    section: Section
    # As a fresh analysis of the section gives it.
    after: Assessment
    # With the slips of any second search added.
    confirmed: Assessment


@dataclass(eq=False)
class Ladder:
    """The sizes of one kind of works at one site, from 0 to `largest`."""

    task: Task
    site: Site
    largest: int
    # The least factor over its target at each size tried; None where the works could not be built.
    margins: dict[int, float | None] = field(default_factory=dict)

    def build(self, size: int) -> Works:
        """Raises NoRemedyError if that size will not do."""
        raise NotImplementedError

    def together(self, works: Works, section: Section) -> Works | None:
        """The works as they are with those of other sites in the section. None if they will not do there."""
        return works

    def strengthen(self, works: Works, slip: Slip, size: int) -> bool:
        """Whether the works were changed, other than in size, to stop this slip."""
        return False

    def next_size(self) -> int | None:
        """None if the largest has failed."""
        failed = max((size for size, margin in self.margins.items() if (margin or 0) < 1), default=-1)
        passed = min((size for size in self.margins if size > failed), default=self.largest + 1)
        if failed >= self.largest:
            return None
        if failed < 0 or passed == failed + 1:
            return failed + 1
        known = sorted((size, margin) for size, margin in self.margins.items() if margin and size <= passed)[-2:]
        guess = failed + self.largest / 4 if passed > self.largest else (failed + passed) / 2
        if len(known) == 2 and math.isfinite(known[1][1]):
            (first, low), (second, high) = known
            guess = first + (1 - low) * (second - first) / (high - low) if high > low else self.largest
            if passed > self.largest:
                # Gains shrink as the works grow, so a straight line falls short.
                guess = failed + 1.2 * (guess - failed)
        return int(np.clip(math.ceil(guess), failed + 1, passed - 1))

    def next_works(self) -> tuple[int, Works] | None:
        while (size := self.next_size()) is not None:
            try:
                return size, self.build(size)
            except NoRemedyError:
                self.margins[size] = None
                if size >= self.largest:
                    raise
        return None


def failing(assessment: Assessment) -> list[tuple[CaseResult, Slip]]:
    """The slips under their targets, worst first."""
    items = sorted((item for item in assessment.results if item.margin < 1), key=lambda item: item.margin)
    return [(item, slip) for item in items if (slip := item.result.slip or item.result.spencer_slip)]


def shortfall(item: CaseResult) -> str:
    fs = math.floor((item.result.fs or 0) * 100) / 100
    return f"{fs:.2f} against {item.load_case.target:g} ({item.load_case.name})"


def smallest(
    task: Task,
    ladder_at: Callable[[Task, Site], Ladder],
    finish: Callable[[Earthworks], Section],
    name: str,
    enough: int,
) -> Trial:
    """`finish` puts the works into the section, and `name` is what messages call them.

    Once a trial has passed, the search for a smaller one stops after `enough` trials in all.
    """
    ladders: list[Ladder] = []
    _add_sites(task, ladders, [], failing(task.before), ladder_at)
    best: Trial | None = None
    trials: dict[tuple[Works, ...], Trial] = {}
    try:
        while len(trials) < (enough if best else _MOST_TRIALS):
            chosen = [ladder.next_works() for ladder in ladders]
            if None in chosen:
                break
            sizes, works = zip(*filter(None, chosen))
            if works in trials:
                break
            earthworks = Earthworks.of(task.section, works)
            section = finish(earthworks)
            if len(works) > 1:
                joined = [ladder.together(item, section) for ladder, item in zip(ladders, works)]
                if None in joined:
                    spoilt = joined.index(None)
                    ladders[spoilt].margins[sizes[spoilt]] = None
                    continue
                earthworks = replace(earthworks, works=tuple(filter(None, joined)))
            trial = trials[works] = _analysed(task, earthworks, section)
            if trial.confirmed.rating == ADEQUATE:
                best = trial
            for ladder, size, item in zip(ladders, sizes, works):
                _record(ladder, size, item, trial.confirmed)
            _add_sites(task, ladders, works, failing(trial.confirmed), ladder_at)
    except NoRemedyError as error:
        if best is None:
            raise NoRemedyError(_why(task, list(trials.values()), name, str(error))) from None
    if best is None:
        raise NoRemedyError(_why(task, list(trials.values()), name))
    return best


def _analysed(task: Task, earthworks: Earthworks, section: Section) -> Trial:
    after = confirmed = task.assess(section)
    for item in after.results:
        # A search that fails on one side may do better at another size; a method that does not suit never will.
        if item.result.failed and not item.result.trials:
            raise NoRemedyError(f"it cannot be checked by {item.result.method}: {item.result.status}")
    if section.reinforcement and after.rating == ADEQUATE:
        confirmed = replace(after, results=(*after.results, *search_again(section, task.analysis)))
    return Trial(earthworks, section, after, confirmed)


def _record(ladder: Ladder, size: int, works: Works, assessment: Assessment) -> None:
    slips = [(item.margin, item.result.slip or item.result.spencer_slip) for item in assessment.results]
    own = [(margin, slip) for margin, slip in slips if slip and _meets(slip, works.site.sign, works.span)]
    margin, slip = min(own, key=lambda pair: pair[0], default=(math.inf, None))
    if assessment.rating == NOT_ANALYSED:
        ladder.margins[size] = None
    elif not (slip and margin < 1 and ladder.strengthen(works, slip, size)):
        ladder.margins[size] = margin


def _meets(slip: Slip, sign: int, span: tuple[float, float]) -> bool:
    return sign_of(slip) == sign and sign * slip.x_toe <= span[1] + 0.01 and sign * slip.x_crest >= span[0] - 0.01


def _add_sites(
    task: Task,
    ladders: list[Ladder],
    works: Sequence[Works],
    slips: list[tuple[CaseResult, Slip]],
    ladder_at: Callable[[Task, Site], Ladder],
) -> None:
    """A search shows only the worst slip of each side, so curing one slope may bring another to light."""
    taken = [(item.site.sign, item.span) for item in works]
    # A slip that spans the road may be cured by the works for a smaller one.
    for item, slip in sorted(slips, key=lambda pair: pair[1].x_toe * pair[1].x_crest < 0):
        if any(_meets(slip, *place) for place in taken):
            continue
        site = site_of(np.array(task.section.ground), slip, task.brief.road_width)
        if site is None or len(ladders) == _MOST_SITES or any(_overlap(site, other.site) for other in ladders):
            raise NoRemedyError(f"the slip {_place(slip)} has {shortfall(item)}, and no face of its own to treat")
        ladders.append(ladder_at(task, site))
        taken.append((site.sign, (site.toe, site.crest)))
    if not ladders:
        raise NoRemedyError("the analysis gives no slip from which to place the works")


def _overlap(first: Site, second: Site) -> bool:
    return first.sign == second.sign and first.toe <= second.crest and second.toe <= first.crest


def _place(slip: Slip) -> str:
    return "from offset {:.0f} m to {:.0f} m".format(*sorted((slip.x_toe, slip.x_crest)))


def _is_hillside(slip: Slip) -> bool:
    return slip.x_toe * slip.x_crest < 0 and min(abs(slip.x_toe), abs(slip.x_crest)) > 10


def _why(task: Task, trials: list[Trial], name: str, *faults: str) -> str:
    reasons = [*_nearest(trials, name), *faults] or ["the works for two slopes undermine each other"]
    deep = [item for item, slip in failing(task.before) if _is_hillside(slip)]
    if deep and _HILLSIDE not in reasons[0]:
        reasons.append(f"a slip {_HILLSIDE} has {shortfall(deep[0])}")
    return "; ".join(reasons)


def _nearest(trials: list[Trial], name: str) -> list[str]:
    """How near the best trial came, and what stood in its way."""
    worst = [(*slips[0], trial) for trial in trials if (slips := failing(trial.confirmed))]
    if not worst:
        return [f"the {name} cannot be checked: {trial.after.status}" for trial in trials[-1:]]
    item, slip, trial = max(worst, key=lambda found: found[0].margin)
    sign, where = sign_of(slip), "clear of it"
    for works in trial.earthworks.works:
        if _meets(slip, works.site.sign, works.span):
            toe_level = slip.points[0][1]
            where = "above its foot" if toe_level > works.outfall + 0.1 else "under and behind it"
            if sign * slip.x_crest < works.span[0] + 0.5:
                where = "below it"
    where = _HILLSIDE if _is_hillside(slip) else where
    return [f"the best {name} gives {shortfall(item)}, on a slip {where}, {_place(slip)}"]
