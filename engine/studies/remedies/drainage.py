"""The least lowering of the whole water table that reaches the targets, to the next 0.1 m.

Whether drains can lower it so far depends on the ground's permeability, which is not analysed. For a price,
bored drains are taken to cross every slip that failed on the way, in one row for each 3 m of lowering.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import listed
from ...model.codes import remedies as codes
from ...model.road import NO_THREAT
from ...model.section import Section
from ..assessment import Assessment
from .earthworks import water_table
from .failing_section import FailingSection, failing, shortfall
from .kinds import DRAINAGE
from .lines import level_at, lower, sloped, stored
from .remedy import Remedy
from .works import RESERVE

_STEP = 0.1
_ROW_HEIGHT = 3.0


def drain(tasks: Sequence[FailingSection]) -> Remedy:
    """The first is the section's own line, and the same lowering must hold in any other."""
    task, criteria = tasks[0], tasks[0].criteria
    if any(item.section.water.table is None for item in tasks):
        return Remedy(DRAINAGE, failure="the section has no water table to lower")
    ground, table = task.ground, water_table(task.section)
    if (level_at(table, ground[:, 0]) - ground[:, 1]).max() > 0.01:
        return Remedy(DRAINAGE, failure="water stands on the ground, and drains would not lower it")

    def tried(steps: int) -> tuple[Assessment, str | None]:
        """Of its own line, and what is left in any."""
        found = [item.assess(_lowered(item, steps)) for item in tasks]
        faults = (_too_little(after, steps * _STEP, criteria.treats_all) for after in found)
        return found[0], next(filter(None, faults), None)

    failed, passed = 0, max(math.floor(criteria.max_lowering / _STEP + 1e-6), 1)
    (after, fault), slips = tried(passed), failing(task.before, criteria.treats_all)
    if fault:
        return Remedy(DRAINAGE, failure=fault)
    while passed - failed > 1:
        middle = (failed + passed) // 2
        trial, fault = tried(middle)
        slips += failing(trial, criteria.treats_all)
        failed, passed, after = (middle, passed, after) if fault else (failed, middle, trial)

    lowering = round(passed * _STEP, 1)
    ends = [x for _, slip in slips for x in (slip.x_toe, slip.x_crest)] or listed(ground[[0, -1], 0])
    length = (max(ends) - min(ends)) * math.ceil(lowering / _ROW_HEIGHT) / criteria.drain_spacing
    findings = [codes.LOWERING_ASSUMED()]
    if level_at(table, np.linspace(min(ends), max(ends), 50)).min() - lowering < ground[:, 1].min():
        findings.append(codes.NO_OUTFALL())
    return Remedy(
        DRAINAGE,
        f"water table lowered by {lowering:g} m",
        _lowered(task, passed),
        after,
        quantities={"bored drain": length},
        figures={"lowering": lowering},
        findings=tuple(findings),
    )


def _lowered(task: FailingSection, steps: int) -> Section:
    line = lower(water_table(task.section) - (0, steps * _STEP), task.ground)
    return replace(task.section, water=replace(task.section.water, table=stored(sloped(line))))


def _too_little(after: Assessment, lowering: float, treats_all: bool) -> str | None:
    counted = [item for item in (*after.results, *after.nearer) if treats_all or item.result.threat != NO_THREAT]
    worst = min(counted, key=lambda item: item.margin, default=None)
    if worst is None or worst.margin >= RESERVE:
        unknown = [after.doubt, *(item.result.status for item in after.results if item.result.failed)]
        return next((f"the drained section cannot be analysed: {why}" for why in unknown if why), None)
    case = worst.load_case
    is_fixed = case.water in ("saturated", "saturated-seepage") or case.water_depth is not None
    return (
        f"lowering the water by {lowering:g} m gives {shortfall(worst)}"
        + ", a case that sets its own water" * is_fixed
    )
