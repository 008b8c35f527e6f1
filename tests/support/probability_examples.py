"""Probabilities with published or closed-form answers, shaped like those in paper_examples."""

import math
from functools import cache, partial
from statistics import NormalDist

from slopecorridor import api

from .published import problem
from .sections import BEDROCK, document, lowered, section, soil

TITLE = "Probability of failure"
PROBLEMS = ("prob_chowdhury_xu_shallow", "prob_duncan_lash", "prob_james_bay")
FIGURES = ("mean_fs", "sd_fs", "reliability_index", "probability_of_failure")


@cache
def published(name):
    (check,) = problem(name)["checks"]
    surface = check["surface"] if isinstance(check["surface"], dict) else {}
    return api.probability(section(problem(name)["section"]), check["method"], fixed_surface=True, **surface)


def published_figures():
    return [
        (name, key, check[key])
        for name in PROBLEMS
        for check in problem(name)["checks"]
        for key in FIGURES
        if key in check
    ]


def undrained(distribution):
    """A 60° slope, 10 m high, whose toe circle has Taylor's stability number 0.191."""
    clay = soil(48, 0, sd={"cohesion": 10}, distribution=distribution)
    return api.probability(section(document([[0, 0], [30, 0], [35.7735, 10], [65, 10]], [clay])))


def infinite(method, **options):
    """Sand at 1 in 2, 1 m deep on rock, with φ 31° ± 3°. It fails where tan φ is under a half."""
    ground = [[0, 0], [200, 100]]
    layers = [(soil(0, 31, sd={"friction_angle": 3}), lowered(ground, 1)), BEDROCK]
    return api.probability(section(document(ground, layers)), method, **options)


_LOG_SD = math.sqrt(math.log(1 + (10 / 48) ** 2))
UNDRAINED = {
    "normal": NormalDist(48, 10).cdf(0.191 * 200),
    "lognormal": NormalDist(math.log(48) - _LOG_SD**2 / 2, _LOG_SD).cdf(math.log(0.191 * 200)),
}
INFINITE = NormalDist(31, 3).cdf(math.degrees(math.atan(0.5)))


def _figure(answer, key):
    return getattr(answer(), key)


EXAMPLES = [
    *(
        (f"{name}, {key}", value, source, partial(_figure, partial(published, name), key))
        for name, key, given in published_figures()
        for source, value in given["published"].items()
    ),
    *(
        (
            f"Undrained slope, {kind} su",
            round(value, 4),
            "closed form",
            partial(_figure, partial(undrained, kind), FIGURES[3]),
        )
        for kind, value in UNDRAINED.items()
    ),
    (
        "Infinite slope, normal φ",
        round(INFINITE, 4),
        "closed form",
        lambda: infinite("bishop").probability_of_failure,
    ),
]
