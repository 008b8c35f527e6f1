"""The least lowering of the whole water table that reaches the targets, to the next 0.1 m.

Whether drains can lower it so far depends on the ground's permeability, which is not analysed. For a price,
bored drains are taken to cross every slip that failed on the way, in one row for each 3 m of lowering.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...model.arrays import listed
from ...model.codes import remedies as codes
from ...model.section import Section
from ..assessment import ADEQUATE, Assessment
from .failing_section import FailingSection, failing, shortfall
from .lines import level_at, lower, sloped, stored
from .remedy import DRAINAGE, Remedy
from .works import water_table

_STEP = 0.1
_ROW_HEIGHT = 3.0


def drain(task: FailingSection) -> Remedy:
    section, criteria = task.section, task.criteria
    if section.water.table is None:
        return Remedy(DRAINAGE, failure="the section has no water table to lower")
    ground, table = np.array(section.ground), water_table(section)
    if (level_at(table, ground[:, 0]) - ground[:, 1]).max() > 0.01:
        return Remedy(DRAINAGE, failure="water stands on the ground, and drains would not lower it")

    def lowered(steps: int) -> Section:
        line = lower(table - (0, steps * _STEP), ground)
        return replace(section, water=replace(section.water, table=stored(sloped(line))))

    failed, passed = 0, max(math.floor(criteria.max_lowering / _STEP + 1e-6), 1)
    after, slips = task.assess(lowered(passed)), failing(task.before)
    if after.rating != ADEQUATE:
        return Remedy(DRAINAGE, failure=_too_little(after, passed * _STEP))
    while passed - failed > 1:
        middle = (failed + passed) // 2
        trial = task.assess(lowered(middle))
        slips += failing(trial)
        failed, passed, after = (failed, middle, trial) if trial.rating == ADEQUATE else (middle, passed, after)

    lowering = round(passed * _STEP, 1)
    ends = [x for _, slip in slips for x in (slip.x_toe, slip.x_crest)] or listed(ground[[0, -1], 0])
    length = (max(ends) - min(ends)) * math.ceil(lowering / _ROW_HEIGHT) / criteria.drain_spacing
    findings = [codes.LOWERING_ASSUMED()]
    if level_at(table, np.linspace(min(ends), max(ends), 50)).min() - lowering < ground[:, 1].min():
        findings.append(codes.NO_OUTFALL())
    return Remedy(
        DRAINAGE,
        f"water table lowered by {lowering:g} m",
        lowered(passed),
        after,
        quantities={"bored drain": length},
        figures={"lowering": lowering},
        findings=tuple(findings),
    )


def _too_little(after: Assessment, lowering: float) -> str:
    worst = after.governing
    if worst is None:
        return f"the drained section cannot be analysed: {after.status}"
    case = worst.load_case
    is_fixed = case.water in ("saturated", "saturated-seepage") or case.water_depth is not None
    return (
        f"lowering the water by {lowering:g} m gives {shortfall(worst)}"
        + ", a case that sets its own water" * is_fixed
    )
