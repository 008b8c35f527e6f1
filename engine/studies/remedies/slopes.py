"""A section line with the works that it has been given so far, and one slope in it while its works are sized."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from ..assessment import Assessment, CaseResult
from ..threats import with_doubts
from .earthworks import Earthworks
from .failing_section import FailingSection, failing, shortfall
from .kinds import WORKS
from .proportion import ClashError, check_proportion
from .reasons import how_near, place
from .sites import Obstacle, Site, Sliding, site_of
from .trials import Trial, Verdict, confirmed, screened, searched
from .works import Form, NoRemedyError, Works

_MOST_WORKS = 4
Value = TypeVar("Value")


class Refusal(NamedTuple):
    """A slope that no works can cure."""

    worst: CaseResult
    slip: Sliding
    site: Site | None
    # What stood in the way of each kind; or of all, under "".
    reasons: dict[str, str]
    # The slip that the best works left under its target.
    blocking: Sliding | None = None
    # The name of other works that stood in the way.
    clash: str | None = None

    def covers(self, slip: Sliding) -> bool:
        return slip.meets(self.slip.sign, self.site.sliding if self.site else self.slip[1:3])


@dataclass(eq=False)
class Treatment:
    task: FailingSection
    # Other roads that the line crosses.
    roads: Sequence[Obstacle] = ()
    trial: Trial | None = None
    refusals: list[Refusal] = field(default_factory=list)
    _open: list[tuple[CaseResult, Site]] | None = None

    @property
    def works(self) -> Sequence[Works]:
        return self.trial.earthworks.works if self.trial else ()

    @property
    def now(self) -> Assessment:
        return self.trial.after if self.trial else self.task.before

    @property
    def untreated(self) -> list[tuple[CaseResult, Site]]:
        """A search shows only the worst slip of each side, so curing one slope may bring another to light."""
        if self._open is None:
            self._open = self._find_untreated()
        return self._open

    def site_for(self, slip: Sliding) -> Site | None:
        return site_of(self.task.ground, slip, self.task.criteria.road_width, self.roads)

    def accept(self, trial: Trial) -> None:
        """A slope whose works failed on a slip through these is worth trying again."""
        works = trial.earthworks.works[-1]
        self.refusals = [
            item
            for item in self.refusals
            if not (item.blocking and item.blocking.meets(works.site.sign, works.span))
        ]
        self.trial, self._open = trial, None

    def finish(self) -> None:
        if self.trial:
            after = with_doubts(self.trial.section, self.trial.after, self.task.analysis, self.task.is_cancelled)
            self.trial = self.trial._replace(after=after)

    def refuse(self, refusal: Refusal) -> None:
        self.refusals.append(refusal)
        self._open = None

    def _find_untreated(self) -> list[tuple[CaseResult, Site]]:
        found: list[tuple[CaseResult, Site]] = []
        slips = failing(self.now, self.task.criteria.treats_all)
        # A slip that spans the road may be cured by the works for a smaller one.
        for item, slip in sorted(slips, key=lambda pair: pair[1].x_toe * pair[1].x_crest < 0):
            sliding = Sliding.of(slip)
            if any(refusal.covers(sliding) for refusal in self.refusals):
                continue
            site = self.site_for(sliding)
            if site is None:
                reason = f"the slip {place(slip)} has {shortfall(item)}, and no face of its own to treat"
                self.refusals.append(Refusal(item, sliding, None, {"": reason}, sliding))
            elif len(self.works) >= _MOST_WORKS:
                reason = f"more than {_MOST_WORKS} slopes in the section are under the target"
                self.refusals.append(Refusal(item, sliding, site, {"": reason}))
            elif not any(sliding.meets(other.sign, other.sliding) for _, other in found):
                found.append((item, site))
        return found


@dataclass(eq=False)
class Slope:
    """It remembers what was built and tried in it, and so lasts only until its line is given other works."""

    treatment: Treatment
    site: Site
    # None where it is adequate, and is treated only so that works run on unbroken.
    worst: CaseResult | None
    chainage: float = 0.0
    # The length of road that its quantities are multiplied by.
    length: float = 1.0
    obstacles: Sequence[Obstacle] = ()
    _known: dict[Hashable, Any] = field(default_factory=dict)
    # By kind: the best verdict that fell short, and why the last works could not be built.
    _misses: dict[str, tuple[Verdict, Works]] = field(default_factory=dict)
    _faults: dict[str, NoRemedyError] = field(default_factory=dict)

    @property
    def task(self) -> FailingSection:
        return self.treatment.task

    @property
    def margin(self) -> float:
        return self.worst.margin if self.worst else 1.0

    def build(self, form: Form, size: int, setting: Hashable = None) -> Works:
        def checked() -> Works:
            works = form.build(self.task, self.site, size, setting)
            check_proportion(self.task, works, self.obstacles)
            return works

        return self._once(form.kind, (form, size, setting), checked)

    def quantities(self, works: Works) -> dict[str, float]:
        """Per metre. What earlier works have dug or filled is not counted again."""

        def added() -> dict[str, float]:
            earlier = self.treatment.works
            both, without = (
                Earthworks.of(self.task.section, items).quantities for items in ([*earlier, works], earlier)
            )
            return {item: max(quantity - without.get(item, 0.0), 0.0) for item, quantity in both.items()}

        return self._once(works.kind, (works, "quantities"), added)

    def screen(self, works: Works) -> Verdict:
        return self._judged(works, screened)

    def search(self, works: Works) -> Verdict:
        first = self.screen(works)
        return self._judged(works, searched) if first.holds else first

    def confirm(self, works: Works) -> Verdict:
        usual = self.search(works)
        return self._judged(works, confirmed, usual) if usual.holds else usual

    def give_up(self, kinds: Sequence[str]) -> None:
        """Tells its line what stood in the way."""
        if self.worst is None:
            return
        reasons = {}
        for kind in kinds:
            miss, fault = self._misses.get(kind), self._faults.get(kind)
            near = [how_near(WORKS[kind].noun, miss[0].lowest, miss[1])] if miss and miss[0].lowest else []
            near += [f"larger, {fault}" if near and str(fault).startswith("it ") else str(fault)] if fault else []
            reasons[kind] = "; ".join(near) or "it does not hold in the section's other line"
        best = max((verdict for verdict, _ in self._misses.values()), key=lambda item: item.margin, default=None)
        slip = best and best.lowest and best.lowest.result.slip
        clash = next((fault.name for fault in self._faults.values() if isinstance(fault, ClashError)), None)
        blocking = Sliding.of(slip) if slip else None
        self.treatment.refuse(Refusal(self.worst, self.site.slip, self.site, reasons, blocking, clash))

    def _judged(self, works: Works, judge: Callable[..., Verdict], *known: Verdict) -> Verdict:
        last = self.treatment.trial
        verdict = self._once(works.kind, (works, judge), lambda: judge(self.task, last, works, *known))
        best = self._misses.get(works.kind)
        if not verdict.holds and (best is None or verdict.margin > best[0].margin):
            self._misses[works.kind] = verdict, works
        return verdict

    def _once(self, kind: str, key: Hashable, work: Callable[[], Value]) -> Value:
        if key not in self._known:
            try:
                self._known[key] = work()
            except NoRemedyError as error:
                self._known[key] = error
                if not isinstance(self._faults.get(kind), ClashError):
                    self._faults[kind] = error
        known = self._known[key]
        if isinstance(known, NoRemedyError):
            raise known.with_traceback(None)
        return known  # type: ignore[no-any-return]
