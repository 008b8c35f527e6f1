"""The scheme for a group of sections that lie near one another: pieces of works, and what is left undone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...model.finding import Finding
from ...model.result import OK, SIDES
from ...model.section import Section
from ..assessment import Analysis, Assessment, CaseResult
from ..remedies.comparison import (
    UNPROVEN,
    doubt_of,
    failing_section,
    none_works,
    status_of,
    status_without_works,
    what_is_left,
)
from ..remedies.costs import Rates
from ..remedies.design_criteria import DesignCriteria
from ..remedies.failing_section import failing
from ..remedies.kinds import WORKS
from ..remedies.remedy import Remedy, built, of_building
from ..remedies.runs import Built, Place, Runs
from ..remedies.sites import Sliding
from ..remedies.slopes import Refusal, Treatment
from ..remedies.trials import answered_slips
from ..stretches import Station
from .other_legs import unchecked
from .pieces import Alignment, Piece, Setting, summed
from .plan import Crossing, Plan, RoadPiece

SCHEME, CLASH, PARTIAL = "scheme", "clash", "partial"


class GivenLine(NamedTuple):
    section: Section
    analysis: Analysis
    criteria: DesignCriteria
    # What the layer holds, which is used if it is just what the design would run.
    known: Assessment | None
    crossing: Crossing


class GivenPlace(NamedTuple):
    station: Station
    # Its own line first.
    lines: tuple[GivenLine, ...]


class Outcome(NamedTuple):
    """Of one section. It may have works on one side though nothing cures the other."""

    before: Assessment
    remedy: Remedy | None
    status: str
    # Its share of the pieces' quantities, with their tapers and bends.
    quantities: dict[str, float] | None = None


class Designed(NamedTuple):
    """A piece, with what it takes to draw it."""

    piece: Piece
    run: Sequence[Built]


@dataclass(frozen=True)
class Scheme:
    pieces: tuple[Piece, ...]
    # In the order of the places given.
    outcomes: tuple[Outcome, ...]


def design_scheme(
    given: Sequence[GivenPlace],
    roads: Sequence[RoadPiece],
    kinds: Sequence[str],
    rates: Rates,
    is_cancelled: Callable[[], bool],
) -> tuple[Scheme, list[Designed]]:
    """`given` is in order along each road."""
    plan = Plan.of(roads, given[0].lines[0].criteria.road_width)
    places, crossings = list[Place](), dict[Treatment, Crossing]()
    for station, lines in given:
        tasks = (failing_section(*line[:3], is_cancelled, line.known) for line in lines)
        others = (plan.roads_across(station, line.crossing) for line in lines)
        places.append(Place(station, tuple(map(Treatment, tasks, others))))
        crossings.update(zip(places[-1].lines, (line.crossing for line in lines)))

    runs = Runs(places, kinds, rates, lambda place, line: plan.works_across(place.station, crossings[line]))
    laid = []
    for run in runs.treat():
        alignment = Alignment([_setting(item, crossings) for item in run], plan)
        alignment.take_ground(_name(run, alignment), run[0].sized[0].works.use)
        laid.append((run, alignment))
    doubts = [_unchecked(run, _name(run, alignment), places, crossings, plan) for run, alignment in laid]
    shares = defaultdict[Place, list[dict[str, float]]](list)
    for run, alignment in laid:
        alignment.taper()
        for item, share in zip(run, alignment.shares):
            shares[item.place].append(share)
    designed = [Designed(_piece(run, alignment, own), run) for (run, alignment), own in zip(laid, doubts)]
    pieces = [*(item.piece for item in designed), *_left_undone(places, crossings, plan)]
    pieces.sort(key=lambda piece: (piece.stations[0].road or "", piece.span or (0, 0), piece.side))
    doubted = {place: doubt for own in doubts for place, doubt in own.items()}
    outcomes = (_outcome(place, doubted.get(place), summed(shares[place])) for place in places)
    return Scheme(tuple(pieces), tuple(outcomes)), designed


def _unchecked(
    run: Sequence[Built], name: str, places: Sequence[Place], crossings: dict[Treatment, Crossing], plan: Plan
) -> dict[Place, str]:
    """Where these works are checked without something that another leg brings to their slope."""
    left = [refusal for place in places for line in place.lines for refusal in _standing(line)]
    doubts = {}
    for place, sized, _ in run:
        for item in sized:
            others = plan.works_of_other_legs(place.station, crossings[item.slope.treatment])
            if doubt := unchecked(name, item, others, left):
                doubts[place] = doubt
    return doubts


def _setting(item: Built, crossings: dict[Treatment, Crossing]) -> Setting:
    slope, works, _ = item.sized[0]
    stretching, offset = slope.task.analysis.road.stretching, works.site.sign * works.setting_out
    line = crossings[slope.treatment]
    return Setting(item.place.station, line, stretching, offset, works.offsets, item.quantities, works.anchorage)


def _name(run: Sequence[Built], alignment: Alignment) -> str:
    works, road = run[0].sized[0].works, run[0].place.station.road
    chainage = alignment.body and "chainage {:.0f} to {:.0f} m".format(*alignment.body)
    return ", ".join(
        filter(None, (f"the {WORKS[works.kind].noun} on the {works.site.side} of {road or 'the road'}", chainage))
    )


def _piece(run: Sequence[Built], alignment: Alignment, doubts: dict[Place, str]) -> Piece:
    sized = [item for place in run for item in place.sized]
    lines, works = [item.slope.treatment for item in sized], [place.sized[0].works for place in run]
    side = works[0].site.side
    # Works that were settled later may have lowered a factor.
    later = [item for slope, own, _ in sized for item in answered_slips(slope.task, own, slope.treatment.now)]
    after = min(filter(None, (*later, *(item.verdict.lowest for item in sized))), key=_margin, default=None)
    before = [item for slope, own, _ in sized for item in answered_slips(slope.task, own, slope.task.before)]
    worst = min(filter(None, (*before, *(item.slope.worst for item in sized))), key=_rank, default=None)
    status = OK
    if doubt := doubt_of(lines, side) or next(iter(doubts.values()), None):
        status = f"{UNPROVEN}: {doubt}"
    elif any(_side(item) == side for line in lines for item in _standing(line)):
        status = f"{PARTIAL}: these works hold, but another slope on this side stays under its target"
    largest = max(zip(run, works), key=lambda pair: sum(pair[0].quantities.values()))[1]
    sizes = list(dict.fromkeys(item.size for item in works))
    description = "At its largest: " * (len({item.describe() for item in works}) > 1) + largest.describe()
    description += f". Along it: {'; '.join(sizes)}" * (len(sizes) > 1)
    stations = tuple(item.place.station for item in run)
    return Piece(
        works[0].kind,
        side,
        status,
        description,
        stations,
        alignment.span,
        alignment.line,
        worst.result.fs if worst else None,
        after,
        summed(alignment.shares),
        _findings(run),
    )


def _findings(run: Sequence[Built]) -> tuple[Finding, ...]:
    """One of each code, from the worst section that has it."""
    worst_last = sorted((item.sized[0] for item in run), key=lambda item: -item.slope.margin)
    found = (finding for slope, works, _ in worst_last for finding in of_building(slope.task, [works]))
    return tuple({finding.code: finding for finding in found}.values())


def _margin(item: CaseResult) -> float:
    return item.margin


def _rank(item: CaseResult) -> float:
    return item.rank


def _standing(line: Treatment) -> list[Refusal]:
    """Works for another slope may since have cured one that could not be cured alone."""
    slips = [Sliding.of(slip) for _, slip in failing(line.now, line.task.criteria.treats_all)]
    return [item for item in line.refusals if any(slip.sign == item.slip.sign for slip in slips)]


def _side(refusal: Refusal) -> str:
    slip = refusal.slip
    return refusal.site.side if refusal.site else SIDES[slip.sign * (slip.toe + slip.head) >= 0]


def _status(refusal: Refusal) -> str:
    if refusal.clash:
        clash = f"it would run into {refusal.clash}, which is billed there"
        return f"{CLASH}: {clash}. This slope is not checked with it."
    return none_works(refusal.reasons)


def _left_undone(places: Sequence[Place], crossings: dict[Treatment, Crossing], plan: Plan) -> Iterator[Piece]:
    """One for each run of neighbours on a side, with the reason of its worst."""
    for side in SIDES:
        runs: list[list[tuple[Setting, Refusal, Treatment]]] = []
        for place in places:
            found = [(item, line) for line in place.lines for item in _standing(line) if _side(item) == side]
            if not found:
                continue
            refusal, line = min(found, key=lambda pair: pair[0].worst.margin)
            # It is drawn on its own half of the road, where no works can lie.
            edge = line.task.criteria.road_width / 2 * (1 if side == SIDES[1] else -1)
            stretching = line.task.analysis.road.stretching
            setting = Setting(place.station, crossings[line], stretching, edge / 2, (0.0, edge), {})
            last = runs[-1][-1] if runs else None
            if last and place.station.follows(last[0].station) and last[1].clash == refusal.clash:
                runs[-1].append((setting, refusal, line))
            else:
                runs.append([(setting, refusal, line)])
        for run in runs:
            alignment = Alignment([setting for setting, *_ in run], plan)
            refusal = min((refusal for _, refusal, _ in run), key=lambda item: item.worst.margin)
            stations = tuple(setting.station for setting, *_ in run)
            slips = (
                pair for _, item, line in run for pair in failing(line.now) if item.covers(Sliding.of(pair[1]))
            )
            fs = min((item for item, _ in slips), key=_rank, default=refusal.worst).result.fs
            yield Piece(None, side, _status(refusal), "", stations, alignment.span, alignment.line, fs)


def _outcome(place: Place, doubt: str | None, quantities: dict[str, float]) -> Outcome:
    own = place.lines[0]
    remedy = built(SCHEME, own.task, own.trial) if own.trial else None
    return Outcome(own.task.before, remedy, _status_at(place, remedy, doubt), quantities or None)


def _status_at(place: Place, remedy: Remedy | None, doubt: str | None) -> str:
    for line in place.lines:
        if standing := _standing(line):
            return _status(standing[0])
        if left := what_is_left(line):
            return none_works(left)
    if doubt := (doubt_of(place.lines) if remedy else None) or doubt:
        return f"{UNPROVEN}: {doubt}"
    return status_of(remedy) if remedy else status_without_works(place.lines[0].task.before)
