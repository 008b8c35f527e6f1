import pytest

from slopecorridor.engine.model.codes import search
from slopecorridor.engine.model.errors import CancelledError, InputError
from slopecorridor.engine.model.finding import texts
from slopecorridor.engine.model.load_cases import LoadCase, standard_cases
from slopecorridor.engine.model.result import Options, Result, Side
from slopecorridor.engine.studies.assessment import Analysis, Assessment, CaseResult, assess
from support.sections import BEDROCK, document, hillside, section

SITE, SEISMIC = LoadCase("site", 1.5), LoadCase("seismic", 1.1)
ANALYSIS = Analysis(("bishop", "ordinary"), standard_cases(["site", "crack"]), Options(1, by_side=True))


def assessment(*pairs):
    def result(value):
        return Result("bishop", status=value) if isinstance(value, str) else Result("bishop", fs=value)

    return Assessment(tuple(CaseResult(case, result(value)) for case, value in pairs))


@pytest.mark.parametrize(
    ("pairs", "fs", "rating"),
    [
        ([(SITE, 0.999)], 0.999, "unstable"),
        ([(SITE, 1.0)], 1.0, "marginal"),
        ([(SITE, 1.5)], 1.5, "adequate"),
        ([(SITE, 1.4), (SEISMIC, 1.2)], 1.4, "marginal"),
        ([(SITE, "no slope")], None, "adequate"),
        ([(SITE, 2.0), (SEISMIC, "unsolved")], None, "not analysed"),
        ([(SITE, "no slope"), (SEISMIC, "unsolved")], None, "not analysed"),
        ([(SITE, 0.8), (SEISMIC, "unsolved")], 0.8, "unstable"),
        ([], None, "not analysed"),
    ],
)
def test_rating(pairs, fs, rating):
    assert (assessment(*pairs).fs, assessment(*pairs).rating) == (fs, rating)


def test_a_factor_under_one_governs_whatever_its_target():
    found = assessment((SITE, 1.2), (SEISMIC, 0.95))
    assert (found.fs, found.rating) == (0.95, "unstable")
    assert assessment((SITE, 0.92), (SEISMIC, 0.87)).fs == 0.87


@pytest.mark.parametrize(
    ("warning", "is_shown"),
    [
        (search.FACING_NEEDED(fs=0.6), True),
        (search.LOWER_SLIP(fs=1.45), True),
        (search.MIN_DEPTH_GOVERNS(min_depth=1), False),
    ],
)
def test_a_lower_slip_on_the_other_side_is_not_hidden(warning, is_shown):
    sides = Result("spencer", "left", 1.55), Result("spencer", "right", 1.6, findings=(warning,))
    found = Assessment(tuple(CaseResult(SITE, result) for result in sides))
    assert texts(found.findings) == (f"{warning.text} (site, spencer, right)",) * is_shown


def test_a_lower_slip_is_named_once_for_each_side():
    warning = search.FACING_NEEDED(fs=0.6)
    results = [
        Result(method, side, fs, findings=(warning,))
        for method in ("bishop", "spencer")
        for side, fs in (("left", 1.55), ("right", 1.6))
    ]
    found = Assessment(tuple(CaseResult(SITE, result) for result in results))
    assert texts(found.findings) == (warning.text, f"{warning.text} (site, bishop, right)")


def test_results_survive_json():
    found = assess(section(hillside(3)), ANALYSIS)
    assert len(found.results) == 8
    assert Assessment.from_json(found.to_json()) == found
    with pytest.raises(InputError, match="cut short"):
        Assessment.from_json(found.to_json()[:254])


def test_a_section_that_cannot_be_solved_gives_its_reason():
    found = assess(section(document(layers=[BEDROCK])), ANALYSIS)
    assert found.rating == "not analysed"
    assert "all bedrock" in found.status


def test_cancelling():
    with pytest.raises(CancelledError):
        assess(section(document()), ANALYSIS, lambda: True)


def test_a_stored_result_can_be_run_again():
    given = Options(2, "noncircular", 30, True, polyline=((1, 2), (3, 4)), sides=(Side(5), Side(-5, (1, 20))))
    analysis = Analysis(("wedges", "spencer"), (LoadCase("site", 1.3), LoadCase("shaken", kh=0.1)), given)
    assert Assessment.from_json(assess(section(document()), analysis).to_json()).analysis == analysis
