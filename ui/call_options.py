"""Checks the options that the Python interface and the command line share, and turns them into engine values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Sized
from numbers import Real
from typing import Any

from ..engine.methods.registry import METHODS
from ..engine.model.errors import InputError, OptionError, unknown_name
from ..engine.model.limits import COORDINATE, RANGES, Range
from ..engine.model.load_cases import STANDARD_CASES, LoadCase, standard_cases, with_seepage
from ..engine.model.rain import DURATION, INTENSITY, Rain
from ..engine.model.result import AUTO, SEARCHES, Options
from ..engine.model.section import SOLVED_SEEPAGE
from .typed_surfaces import parse_polyline, parse_sides

# The seismic case needs a kh, for which the section file has a key.
LOAD_CASES = [name for name in STANDARD_CASES if name != "seismic"]


def check(name: str, value: Any, allowed: Range) -> None:
    """Of a number, or of None, which leaves an option out."""
    if value is not None:
        require(name, value, allowed)


def require(name: str, value: Any, allowed: Range) -> None:
    fault = allowed.fault(float(value)) if isinstance(value, Real) else f"must be a number, not {value!r}"
    if fault:
        raise OptionError(f"`{name}` {fault}")


def choose(what: str, value: str, known: Iterable[str]) -> None:
    if not isinstance(value, str) or value not in known:
        raise OptionError(unknown_name(what, str(value), known))


def search_options(method: str, search: str, min_depth: float | str | None, along_seams: bool) -> Options:
    choose("method", method, METHODS)
    choose("search", search, SEARCHES)
    depth = None if min_depth == AUTO else min_depth
    check("min_depth", depth, RANGES["depth"])
    return Options(search=search, along_seams=along_seams).with_min_depth(None if depth is None else float(depth))


def given_surface(
    method: str,
    circle: Sequence[float] | None,
    polyline: str | Iterable[Sequence[float]] | None,
    sides: str | None,
) -> dict[str, Any]:
    if sides is not None and method != "wedges":
        raise OptionError("`sides` needs `method` wedges")
    if circle is not None and polyline is not None:
        raise OptionError("give `circle` or `polyline`, not both")
    if circle is not None:
        if not isinstance(circle, Sized) or len(circle) != 3:
            raise OptionError("`circle` needs three numbers: x, z and the radius")
        for value in circle:
            require("circle", value, COORDINATE)
    if not (polyline is None or isinstance(polyline, str)):
        try:
            polyline = " ".join(",".join(repr(float(value)) for value in point) for point in polyline)
        except (TypeError, ValueError) as error:
            raise OptionError("`polyline` needs pairs of numbers: x and z") from error
    try:
        return {
            "circle": None if circle is None else tuple(map(float, circle)),
            "polyline": None if polyline is None else parse_polyline("`polyline`", polyline),
            "sides": None if sides is None else parse_sides("`sides`", sides),
        }
    except InputError as error:
        raise OptionError(str(error)) from error


def storm_of(rain: Rain | None, intensity: float | None, duration: float | None) -> Rain | None:
    check("intensity", intensity, INTENSITY)
    check("duration", duration, DURATION)
    if not (rain is None or isinstance(rain, Rain)):
        raise OptionError("`rain` must be what read_rain gives")
    if intensity is None and duration is None:
        return rain
    if rain or intensity is None or duration is None:
        raise OptionError("give `rain`, or else both `intensity` and `duration`")
    return Rain.steady(intensity, duration)


def load_cases_of(load_case: str | Sequence[LoadCase], target: float, seepage: str | None) -> tuple[LoadCase, ...]:
    require("target", target, RANGES["target"])
    if isinstance(load_case, str):
        choose("load case", load_case, LOAD_CASES)
        cases = standard_cases([load_case], target)
    else:
        given: object = load_case
        cases = tuple(given) if isinstance(given, Iterable) else ()
    if not cases or not all(isinstance(case, LoadCase) for case in cases):
        raise OptionError("`load_case` must be one name, or what read_load_cases gives")
    if seepage is None:
        return cases
    choose("seepage", seepage, SOLVED_SEEPAGE)
    if with_seepage(cases, seepage) == cases:
        raise OptionError("`seepage` needs a load case that takes the site's groundwater")
    return with_seepage(cases, seepage)
