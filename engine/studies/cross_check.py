"""Strength reduction as a second opinion on a section that has already been assessed."""

from __future__ import annotations

from dataclasses import replace

from ..methods.registry import STRENGTH_REDUCTION
from ..model.result import Options, Result
from .assessment import Analysis, Assessment, CaseResult


def without_reduction(assessment: Assessment) -> Assessment:
    """Leaves out an earlier check, unless nothing else was run."""
    others = tuple(item for item in assessment.results if item.result.method != STRENGTH_REDUCTION)
    return replace(assessment, results=others or assessment.results)


def case_to_check(assessment: Assessment) -> CaseResult:
    return min(assessment.results, key=lambda item: item.rank)


def analysis_to_check(assessment: Assessment) -> Analysis:
    used = assessment.options
    options = Options(min_depth=used.min_depth, thin_cover=used.thin_cover, max_distance=used.max_distance)
    return Analysis((STRENGTH_REDUCTION,), (case_to_check(assessment).load_case,), options)


def with_check(assessment: Assessment, check: Assessment) -> Assessment:
    """Both count toward the rating, so a check never raises it. One that failed leaves no pass."""
    case = case_to_check(assessment).load_case
    added = check.results or (CaseResult(case, Result(STRENGTH_REDUCTION, status=check.status)),)
    kept = (
        item for item in assessment.results if (item.load_case, item.result.method) != (case, STRENGTH_REDUCTION)
    )
    return replace(assessment, results=(*kept, *added))
