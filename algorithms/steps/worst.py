"""The worst of a layer's analysed sections, for work that is too slow for them all."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...engine.model.errors import InputError
from ...engine.model.section import Section
from ...engine.studies.assessment import NOT_ANALYSED, Assessment
from ..framework.run import Run
from ..reading.records import Record
from ..reading.stored import read_stored
from .stream import MAX_SECTIONS, LayerSections


class Rated(NamedTuple):
    rank: float
    record: Record
    section: Section
    assessment: Assessment


def worst_sections(
    run: Run, sections: LayerSections, counted: Callable[[Assessment], Assessment] = lambda stored: stored
) -> list[Rated]:
    """As many as WORST asks for, the worst first. `counted` gives the results that rank a section."""
    left_out = 0

    def rated() -> Iterator[Rated]:
        nonlocal left_out
        for record in sections.read().records:
            section, stored = read_stored(record, sections.map)
            assessment = counted(stored)
            if section and assessment.governing:
                yield Rated(assessment.governing.rank, record, section, assessment)
            else:
                left_out += assessment.rating == NOT_ANALYSED

    count = int(run.number("WORST")) or MAX_SECTIONS
    worst = heapq.nsmallest(count, rated(), key=lambda item: (item.rank, item.record.section_id))
    if not worst:
        raise InputError(f"{run.specs['SECTIONS'].title}: none of them has a factor of safety to check.")
    if left_out:
        run.warn(f"{left_out:,} sections are not analysed, so they could not be ranked. They may be worse.")
    return worst
