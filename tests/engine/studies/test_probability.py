import json
import math
from statistics import NormalDist

import numpy as np
import pytest

from slopecorridor import api
from slopecorridor.cli import main
from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.result import Options, critical, never
from slopecorridor.engine.studies.assessment import Analysis
from slopecorridor.engine.studies.probability.inputs import Varied, inputs_of
from slopecorridor.engine.studies.probability.known_slips import KnownSlips, Start
from slopecorridor.engine.studies.probability.study import Sampling, reliability_of
from support import probability_examples as examples
from support.sections import BEDROCK, SLOPE, document, level, lowered, section, soil
from support.uncertain_sections import near_failure, sand_on_clay

CIRCLE = (20, 22, 24)


def codes(answer):
    return {item.code for item in answer.findings}


@pytest.mark.parametrize(("name", "key", "given"), examples.published_figures())
def test_published_value(name, key, given):
    assert given["accept"][0] <= getattr(examples.published(name), key) <= given["accept"][1]


@pytest.mark.parametrize("kind", examples.UNDRAINED)
def test_an_undrained_slope(kind):
    assert examples.undrained(kind).probability_of_failure == pytest.approx(examples.UNDRAINED[kind], abs=0.005)


@pytest.mark.parametrize(("method", "samples"), [("bishop", 2000), ("infinite-slope", 100)])
def test_an_infinite_slope(method, samples):
    found = examples.infinite(method, samples=samples)
    assert found.probability_of_failure == pytest.approx(examples.INFINITE, abs=0.002 + 1 / samples)


def test_a_shallow_and_a_deep_mechanism_both_count():
    """The fill fails where tan φ is under a half, and the clay, independently, under the su of a full search."""
    doc = sand_on_clay(44)
    doc["materials"]["soil0"] = soil(0, 30, sd={"friction_angle": 2.5})
    doc["materials"]["soil1"]["sd"] = {"cohesion": 9}
    doc["materials"]["soil1"]["distribution"] = "normal"
    given = section(doc)
    needed = api.backanalyse(given, material="soil1", vary="cohesion").value
    shallow, deep = NormalDist(30, 2.5).cdf(math.degrees(math.atan(0.5))), NormalDist(44, 9).cdf(needed)
    free, fixed = api.probability(given), api.probability(given, fixed_surface=True)
    assert free.probability_of_failure == pytest.approx(shallow + deep - shallow * deep, abs=free.sampling_error)
    assert fixed.probability_of_failure == pytest.approx(shallow, abs=0.003)
    assert deep > 4 * free.sampling_error
    assert "surface-fixed" in codes(fixed)


@pytest.mark.parametrize(("number", "missed"), [(9, (18, 57, 53)), (18, (24, 1))])
def test_the_last_of_many_mechanisms_is_found(number, missed):
    """These samples fail by a mechanism that four full searches do not find."""
    options = Options(search="auto").with_min_depth(None)
    analysis = Analysis(("bishop",), (LoadCase("site"),), options)
    run = reliability_of(near_failure(number), analysis, Sampling(), never).sampled
    values = run.known.varied.values(run.known.varied.scores(150, 0))[:, missed]
    for sample, found in zip(values.T, run.known.factors(values)):
        searched = critical(solve(run.known.varied.at(sample), "bishop", options)).fs
        assert found < 1.05 * searched < 1


FLOODED_TOE = document(
    layers=[soil(2.2, 32, 19, sd={"cohesion": 0.5, "friction_angle": 1})],
    water={"table": [[0, -3], [15, -3], [35, 1], [55, 2]], "table_sd": 2.5},
)
FLOODED_BENCH = document(
    [[0, 0], [15, 0], [35, 10], [42, 10], [50, 15], [70, 15]],
    [
        (soil(4.4, 36.5, 19, sd={"cohesion": 0.4, "friction_angle": 1}), [[0, 9], [70, 9]]),
        soil(13.1, 20.7, sd={"cohesion": 1, "friction_angle": 0.7}),
    ],
    water={"table": [[0, -5], [15, -5], [35, 2], [42, 7], [50, 11], [70, 12]], "table_sd": 2.5},
)


@pytest.mark.parametrize("doc", [FLOODED_TOE, FLOODED_BENCH], ids=["toe", "bench"])
def test_a_shallow_slip_that_floods_within_a_small_rise_of_the_water(doc):
    options = Options(search="auto").with_min_depth(None)
    run = reliability_of(section(doc), Analysis(("bishop",), (LoadCase("site"),), options), Sampling(), never)
    known, _, values, factors = run.sampled
    flooded = np.argsort(np.abs(values[-1] - 4.3))[:6]
    own = [critical(solve(known.varied.at(item), "bishop", options)).fs for item in values.T[flooded]]
    assert np.mean(factors[flooded] / own) == pytest.approx(1, abs=0.04)


def test_slips_refined_in_one_batch_come_to_the_factors_of_their_own_searches():
    """Each sample wants another depth of slip, and they all start from one circle."""
    given = section(document(layers=[soil(sd={"cohesion": 3, "friction_angle": 3})]))
    options = Options(search="auto", min_depth=1, second_opinions=False)
    known = KnownSlips(Varied(given, LoadCase(""), inputs_of(given)), "spencer", options)
    known.add(solve(given, "spencer", Options()))
    values = np.array([[3.0, 10, 25], [30, 22, 10]])
    before = known.factors(values)
    known.refine([Start(item, known.responses[0].surfaces, fs) for item, fs in zip(values.T, before)], True)
    own = np.array([solve(known.varied.at(item), "spencer", options)[0].fs for item in values.T])
    assert (before > 1.03 * own)[[0, 2]].all()
    assert known.factors(values) == pytest.approx(own, rel=0.01)


def test_the_slips_of_samples_that_were_not_searched_are_allowed_for():
    """Known slips alone can only be too high, so the mean over samples would be too."""
    options = Options(second_opinions=False)
    given = section(document(layers=[soil(8, 22, sd={"cohesion": 3, "friction_angle": 3})]))
    run = reliability_of(given, Analysis(("bishop",), (LoadCase("site"),), options), Sampling(), never).sampled
    near = np.argsort(np.abs(run.factors - 1))[:12]
    own = np.array([solve(run.known.varied.at(item), "bishop", options)[0].fs for item in run.values.T[near]])
    assert (run.factors < run.known.factors(run.values)).all()
    assert np.mean(run.factors[near] / own) == pytest.approx(1, abs=0.002)


WET = {"water": {"table": lowered(SLOPE, 3), "table_sd": 1.5}}
PLAIN = soil(sd={"cohesion": 3, "friction_angle": 3, "unit_weight": 1}, unit_weight_sat=21)
ROCK = {"model": "hoek-brown", "unit_weight": 24, "sigma_ci": 900, "gsi": 25, "mi": 8, "disturbance": 0}
NAIL = {"head": [25, 5], "tail": [45, -1], "tensile_capacity": 150, "passive": True}


@pytest.mark.parametrize(
    ("doc", "method", "case"),
    [
        (document(layers=[PLAIN], **WET), "spencer", LoadCase("", kh=0.1, crack=True, crack_depth=1)),
        (document(layers=[soil(ru=0.3, sd={"ru": 0.1, "cohesion": 2})], **WET), "bishop", LoadCase("")),
        (document(layers=[PLAIN], reinforcement=[NAIL]), "bishop", LoadCase("", friction_factor=0.8)),
        (
            document(layers=[PLAIN], piles=[{"x": 25, "tip": -9, "diameter": 0.5, "spacing": 3}]),
            "bishop",
            LoadCase(""),
        ),
        (document(layers=[ROCK | {"sd": {"sigma_ci": 200, "gsi": 4}}]), "bishop", LoadCase("")),
        (
            document(layers=[soil(undrained_strength=40, sd={"undrained_strength": 9})]),
            "janbu",
            LoadCase("", undrained=True),
        ),
    ],
)
def test_each_sample_has_the_factor_of_its_own_section(doc, method, case):
    options = Options(circle=CIRCLE)
    run = reliability_of(section(doc), Analysis((method,), (case,), options), Sampling(20), never).sampled
    own = [solve(run.known.varied.at(values), method, options)[0].fs for values in run.values.T]
    assert np.ptp(own) > 0.1
    assert run.factors == pytest.approx(own, rel=0.015)


@pytest.mark.parametrize("distribution", ["normal", "lognormal"])
def test_samples_have_the_moments_and_the_correlation_given(distribution):
    given = section(
        document(
            layers=[soil(sd={"cohesion": 3, "friction_angle": 4}, correlation=-0.6, distribution=distribution)]
        )
    )
    varied = Varied(given, LoadCase(""), inputs_of(given))
    values = varied.values(varied.scores(20_000, 1))
    assert [*values.mean(axis=1), *values.std(axis=1)] == pytest.approx([10, 25, 3, 4], rel=0.02)
    assert np.corrcoef(values)[0, 1] == pytest.approx(-0.6, abs=0.015)


def test_rising_water_stops_at_the_ground_and_leaves_a_pond_as_it_is():
    given = section(document(layers=[soil()], water={"table": level(2), "table_sd": 1}))
    table = np.array(Varied(given, LoadCase(""), inputs_of(given)).at(np.array([3.0])).water.table).T
    assert np.interp([5, 18, 21, 25, 50], *table) == pytest.approx([2, 2, 3, 5, 5])


def test_where_no_sample_fails_the_probability_is_a_bound():
    found = api.probability(
        section(document(layers=[soil(30, 35, sd={"cohesion": 2})])), samples=300, circle=CIRCLE
    )
    assert (1 - found.probability_of_failure) ** 300 == pytest.approx(0.05)
    assert (found.probability_basis, codes(found)) == ("upper bound", {"no-sample-fails"})


def test_scatter_that_touches_no_slip_gives_no_probability():
    layers = [(soil(), level(-20)), (soil(sd={"cohesion": 1}), level(-30)), BEDROCK]
    found = api.probability(section(document(layers=layers)), circle=CIRCLE)
    assert found.probability_of_failure is None
    assert "no input with scatter acts" in found.status


def test_the_command_line_names_the_driver_and_repeats_itself(tmp_path, capsys):
    path, chart = tmp_path / "clay.json", tmp_path / "chart.svg"
    doc = document(layers=[soil(45, 0, sd={"cohesion": 9, "unit_weight": 0.5})])
    path.write_text(json.dumps(doc).replace("soil0", "$clay$"))
    for seed in (3, 3, 4):
        flags = ["--circle", *map(str, CIRCLE), "--seed", str(seed), *["--chart", str(chart)] * (seed == 4)]
        assert main(["probability", str(path), "--json", *flags]) == 0
    first, again, other = map(json.loads, capsys.readouterr().out.splitlines())
    assert first == again != other
    assert first["driver"] == "cohesion of $clay$"
    assert first["tornado"][0]["fs_at_low"] == pytest.approx(first["fs"] * (1 - 1.645 * 9 / 45), rel=1e-3)
    # The rating is adequate while the factor, which follows su, is over 1.5.
    spread = NormalDist(first["fs"], first["fs"] * 0.2016)
    assert first["chance_of_change"] == pytest.approx(spread.cdf(1.5), abs=0.01)
    assert "cohesion of $clay$" in chart.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("material", "options", "message"),
    [
        (soil(), {}, "no input has scatter"),
        (PLAIN, {"samples": 1}, "samples"),
        (PLAIN, {"method": "log-spiral"}, "too slow"),
    ],
)
def test_what_cannot_be_sampled_is_refused(material, options, message):
    with pytest.raises(api.InputError, match=message):
        api.probability(section(document(layers=[material])), **options)
