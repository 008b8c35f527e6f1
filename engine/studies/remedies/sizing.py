"""Finds the smallest works that bring a section to its targets, with few searches.

Every failing slope gets a site, and every site a ladder of sizes. Each trial is an analysis of the section with
the works in it, and only one that passed in every load case is ever returned.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...model.section import Section
from ..assessment import ADEQUATE, Assessment
from .failing_section import FailingSection, Trial, failing, shortfall
from .reasons import place, why
from .sites import Site, meets, site_of
from .trial_sizes import TrialSizes
from .works import Earthworks, NoRemedyError, Works

_MOST_SITES = 4
_MOST_TRIALS = 14
Choice = tuple[tuple[int, Works], ...]


@dataclass
class Sizing:
    task: FailingSection
    ladder_at: Callable[[FailingSection, Site], TrialSizes]
    # Puts the works into the section.
    finish: Callable[[Earthworks], Section]
    # What messages call the works.
    name: str
    # Once a trial has passed, the search for a smaller one stops after this many in all.
    enough: int
    _ladders: list[TrialSizes] = field(default_factory=list)
    _trials: dict[Choice, Trial] = field(default_factory=dict)
    # The smallest is last.
    _passed: list[Choice] = field(default_factory=list)

    def smallest(self) -> Trial:
        """Raises NoRemedyError if none passes."""
        try:
            self._add_sites([], self.task.before)
            self._climb()
            if not self._passed:
                raise NoRemedyError
            return self._trials[self._passed[-1]]
        except NoRemedyError as error:
            raise NoRemedyError(why(self.task, list(self._trials.values()), self.name, *error.args)) from None

    def _climb(self) -> None:
        try:
            while len(self._trials) < (self.enough if self._passed else _MOST_TRIALS):
                choice = tuple(filter(None, (ladder.next_works() for ladder in self._ladders)))
                if len(choice) < len(self._ladders) or choice in self._trials:
                    return
                self._try(choice)
        except NoRemedyError:
            if not self._passed:
                raise

    def _try(self, choice: Choice) -> None:
        earthworks = Earthworks.of(self.task.section, [works for _, works in choice])
        section = self.finish(earthworks)
        if len(choice) > 1:
            joined = [ladder.together(works, section) for ladder, (_, works) in zip(self._ladders, choice)]
            if None in joined:
                spoilt = joined.index(None)
                self._ladders[spoilt].margins[choice[spoilt][0]] = None
                return
            earthworks = replace(earthworks, works=tuple(filter(None, joined)))
        after = self.task.assess(section)
        for item in after.results:
            # A search that fails on one side may do better at another size; an unsuited method never will.
            if item.result.failed and not item.result.trials:
                raise NoRemedyError(f"it cannot be checked by {item.result.method}: {item.result.status}")
        if after.rating == ADEQUATE:
            self._passed.append(choice)
        self._record(choice, Trial(earthworks, section, after))

    def _record(self, choice: Choice, trial: Trial) -> None:
        self._trials[choice] = trial
        for ladder, (size, works) in zip(self._ladders, choice):
            ladder.record(size, works, trial.after)
        self._add_sites(trial.earthworks.works, trial.after)

    def _add_sites(self, works: Sequence[Works], assessment: Assessment) -> None:
        """A search shows only the worst slip of each side, so curing one slope may bring another to light."""
        taken = [(item.site.sign, item.span) for item in works]
        # A slip that spans the road may be cured by the works for a smaller one.
        for item, slip in sorted(failing(assessment), key=lambda pair: pair[1].x_toe * pair[1].x_crest < 0):
            if any(meets(slip, *span) for span in taken):
                continue
            site = site_of(np.array(self.task.section.ground), slip, self.task.criteria.road_width)
            if site is None or any(_overlap(site, other.site) for other in self._ladders):
                raise NoRemedyError(
                    f"the slip {place(slip)} has {shortfall(item)}, and no face of its own to treat"
                )
            if len(self._ladders) == _MOST_SITES:
                raise NoRemedyError(f"more than {_MOST_SITES} slopes in the section are under the target")
            self._ladders.append(self.ladder_at(self.task, site))
            taken.append((site.sign, (site.toe, site.crest)))
        if not self._ladders:
            raise NoRemedyError("the analysis gives no slip from which to place the works")


def _overlap(first: Site, second: Site) -> bool:
    return first.sign == second.sign and first.toe <= second.crest and second.toe <= first.crest
