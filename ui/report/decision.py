"""The first page: how the road stands, its worst stretches, and what to do next."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ...engine.model.codes import code_of
from ...engine.model.codes.edits import EDITED
from ...engine.model.finding import has_warning
from ...engine.model.road import NO_THREAT
from ...engine.studies.assessment import NOT_ANALYSED, RATINGS, UNSTABLE
from ...engine.studies.stretches import Stretch
from ..ratings import STRUCTURE
from ..stretch_text import THREAT_TEXTS
from .blocks import ALERT, NOTE, Block, Card, Cards, Items, Text, cell, chainage, counted, factor, number, table
from .contents import Contents, Entry, Weak
from .movements import movement_advice
from .probabilities import investigation_advice
from .rain import rain_advice
from .remedies import remedy_advice

ON_FIRST_PAGE = 10
_RANKS_NAMED = 6
_MEANINGS = {
    "unstable": "factor of safety under 1",
    "marginal": "under the required factor",
    "adequate": "at or over the required factor",
    "not analysed": "no result: may be unsafe",
    STRUCTURE: "not on the ground, and not rated",
}


def summary(contents: Contents) -> Iterator[Block]:
    if contents.shows_remedied:
        yield Text(
            "Where a remedy was designed, the rating is of the slope with it built, not as it stands.", ALERT
        )
    whole_run = {
        item.code: item for entry in contents.entries for item in entry.findings if code_of(item).whole_run
    }
    yield from (Text(finding.text, ALERT) for finding in whole_run.values())
    text = f"{counted(len(contents.entries), 'cross-section')}{_of_road(contents.entries, ' on {} of road')}. "
    if stretches := contents.stretches:
        threats = [item for item in stretches if item.worst.leading.threat not in (None, NO_THREAT)]
        text += f"Under the required factor of safety: {counted(len(stretches), 'stretch', 'stretches')}"
        text += f". Of those, {len(threats):,} would undermine or bury the road." if contents.roads else "."
    if edited := sum(any(item.code == EDITED.name for item in entry.findings) for entry in contents.entries):
        text = f"{text.strip()} The ratings allow for changes made by hand to {counted(edited, 'section')}."
    yield Text(text.strip())
    cards = []
    for rating in (*RATINGS, *{STRUCTURE} & {entry.rating for entry in contents.entries}):
        entries = [entry for entry in contents.entries if entry.rating == rating]
        cards.append(Card(f"{len(entries):,}", rating, _MEANINGS[rating] + _of_road(entries, "; {} of road")))
    yield Cards(cards)


def worst_stretches(contents: Contents) -> Iterator[Block]:
    if not contents.stretches:
        yield Text("No analysed section is under its target.")
        return
    yield from _stretch_table(contents.stretches[:ON_FIRST_PAGE], 1)
    notes = ["Those that threaten the road come first. Left and right are as seen facing up-chainage."]
    notes.append("The depth is the greatest in the stretch, and the volume is of all its slips.")
    if further := len(contents.stretches[ON_FIRST_PAGE:]):
        notes.append(f"The other {further:,} are listed after the plan.")
    yield Text(" ".join(notes), NOTE)


def further_stretches(contents: Contents) -> Iterator[Block]:
    return _stretch_table(contents.stretches[ON_FIRST_PAGE:], ON_FIRST_PAGE + 1)


def _stretch_table(stretches: Sequence[Stretch[Weak]], first_rank: int) -> Iterator[Block]:
    rows = []
    for rank, stretch in enumerate(stretches, first_rank):
        worst, slip, lowest = stretch.worst, stretch.worst.leading, stretch.lowest
        where = (
            cell(rank),
            worst.station.road,
            worst.side,
            *map(cell, map(chainage, stretch.span or (None, None))),
        )
        verdict = (factor(slip.fs, slip.rating), cell(f"{slip.target:g}"), slip.load_case)
        size = (number(stretch.depth, 1), number(stretch.volume or None, 0))
        lower = factor(lowest.fs, lowest.rating) if lowest != slip else cell(None)
        rows.append([*where, THREAT_TEXTS[slip.threat], *verdict, cell(worst.station.section_id), *size, lower])
    headings = (
        "Rank",
        "Road",
        "Side",
        "From (m)",
        "To (m)",
        "Threat",
        "Factor",
        "Target",
        "Case",
        "Worst section",
    )
    return table((*headings, "Depth (m)", "Volume (m³)", "Lower, off the road"), rows)


def next_steps(contents: Contents) -> Iterator[Block]:
    makers = (_inspect, _complete, _confirm, investigation_advice, rain_advice, movement_advice, _remedy, _check)
    yield Items([text for make in makers for text in make(contents)], is_numbered=True)


def _inspect(contents: Contents) -> Iterator[str]:
    slips = [(rank, stretch.worst.leading) for rank, stretch in enumerate(contents.stretches, 1)]
    threats = [(rank, slip) for rank, slip in slips if slip.threat != NO_THREAT]
    if failing := [(rank, slip) for rank, slip in threats if slip.rating == UNSTABLE]:
        cases = " or ".join(list(dict.fromkeys(slip.load_case for _, slip in failing))[:3])
        yield (
            f"Inspect {_ranks([rank for rank, _ in failing])} first, for cracks, seepage and movement, and decide "
            f"whether traffic needs protection. The factor there is under 1 in the load case {cases}."
        )
    falling = [
        rank
        for (rank, slip), stretch in zip(slips, contents.stretches)
        if stretch.lowest.rating == UNSTABLE != slip.rating
    ]
    if falling:
        yield f"Inspect {_ranks(falling)}, where a slip that does not reach the road has a factor under 1."
    if marginal := [rank for rank, slip in threats if slip.rating != UNSTABLE]:
        yield f"Walk over {_ranks(marginal)}, where the slope stands with less margin than is required."
    if harmless := [rank for rank, slip in slips if slip.threat == NO_THREAT]:
        yield f"See what else lies in the way of {_ranks(harmless)}, whose slips do not reach the road."


def _complete(contents: Contents) -> Iterator[str]:
    if unknown := [entry for entry in contents.entries if entry.rating == NOT_ANALYSED]:
        ((reason, _),) = Counter(entry.status for entry in unknown).most_common(1)
        yield (
            f"Complete the {counted(len(unknown), 'section')} with no result{_of_road(unknown, ' ({} of road)')}, "
            f"and do not take any as safe. The commonest reason: {reason.rstrip('.')}."
        )


def _confirm(contents: Contents) -> Iterator[str]:
    text = "Confirm the soils and the groundwater on site: the factors are no better than those."
    is_wet = any(
        case.water.startswith("saturated") or case.water_depth is not None for case in contents.load_cases
    )
    if not (contents.with_water or is_wet or any(material.ru for material in contents.materials)):
        text += " No groundwater was given, and wet slopes have much lower factors."
    yield text


def _remedy(contents: Contents) -> Iterator[str]:
    if contents.remedies or contents.works:
        yield from remedy_advice(contents)
    elif any(stretch.worst.leading.threat != NO_THREAT for stretch in contents.stretches):
        yield "Size and price works for the stretches that are confirmed, with the tool Design a scheme of works."


def _check(contents: Contents) -> Iterator[str]:
    if warned := sum(has_warning(entry.findings) for entry in contents.entries):
        yield f"Read the warnings on {counted(warned, 'section')}: each says why a rating may be wrong."


def _ranks(ranks: Sequence[int]) -> str:
    if len(ranks) == 1:
        return f"stretch {ranks[0]}"
    named = [
        *map(str, ranks[:_RANKS_NAMED]),
        *[f"{len(ranks) - _RANKS_NAMED:,} more"] * (len(ranks) > _RANKS_NAMED),
    ]
    return f"stretches {', '.join(named[:-1])} and {named[-1]}"


def _of_road(entries: Sequence[Entry], pattern: str) -> str:
    length = sum(entry.place.station.length for entry in entries)
    return pattern.format(f"{length:,.0f} m") if length else ""
