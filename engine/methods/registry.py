"""The registry of methods, which feeds the dialogs, the command line and the docs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from ..model.errors import InputError, unknown_name
from ..model.result import FACE_GRAVITY_FACTOR, GRAVITY_FACTOR, SPENCER_FACTOR, Options, Result
from ..model.section import Section
from .classical.culmann import analyse_culmann, rigid_block
from .classical.friction_circle import analyse_friction_circle
from .classical.infinite_slope import analyse_infinite_slope
from .equilibrium.bishop import bishop
from .equilibrium.janbu import janbu, janbu_corrected
from .equilibrium.morgenstern_price import morgenstern_price, spencer
from .equilibrium.ordinary import ordinary
from .equilibrium.solution import Solver
from .limit_analysis.log_spiral import analyse_log_spiral
from .partial_factors import with_partial_factors
from .search.analysis import analyse_slices
from .seepage_figures import with_seepage_figures
from .strength_reduction.analysis import analyse_strength_reduction
from .wedges.analysis import analyse_wedges

STRENGTH_REDUCTION = "strength-reduction"


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    analyse: Callable[[Section, str, Options], tuple[Result, ...]]
    # Gives the forces for a slice table.
    solver: Solver | None = None
    any_shape: bool = False
    # The extras that are worth a field in a layer.
    figures: tuple[str, ...] = ()
    is_of_slices: bool = False


def _of_slices(name: str, summary: str, solver: Solver, any_shape: bool = True) -> Method:
    summary += "; any shape" if any_shape else "; circles only"
    analyse = partial(analyse_slices, solver=solver, any_shape=any_shape)
    return Method(name, summary, analyse, solver, any_shape, is_of_slices=True)


METHODS = {
    method.name: method
    for method in (
        _of_slices("ordinary", "Ordinary method of slices, low where pore pressure is high", ordinary, False),
        _of_slices("bishop", "Bishop's simplified method", bishop, False),
        _of_slices("janbu", "Janbu's simplified method, uncorrected and low", janbu),
        _of_slices("janbu-corrected", "Janbu's simplified method with his correction factor", janbu_corrected),
        _of_slices("spencer", "Spencer's method, in full equilibrium", spencer),
        _of_slices("morgenstern-price", "Morgenstern-Price with a half-sine function", morgenstern_price),
        _of_slices(
            "morgenstern-price-constant", "Morgenstern-Price with a constant function, as Spencer", spencer
        ),
        Method("infinite-slope", "A slab parallel to the ground; long, even slopes", analyse_infinite_slope),
        Method("culmann", "A wedge on one plane; very steep faces in one soil", analyse_culmann, rigid_block),
        Method("friction-circle", "Taylor's friction circle; one soil", analyse_friction_circle),
        Method("wedges", "Rigid wedges with inclined sides of their own strength", analyse_wedges, any_shape=True),
        Method(
            "log-spiral",
            "An upper bound by limit analysis, with the gravity factor; suits rock masses",
            analyse_log_spiral,
            figures=(GRAVITY_FACTOR, FACE_GRAVITY_FACTOR),
        ),
        Method(
            STRENGTH_REDUCTION,
            "Finite elements, with no shape of slip assumed; takes seconds for each section",
            analyse_strength_reduction,
            any_shape=True,
            figures=(SPENCER_FACTOR,),
        ),
    )
}

METHODS_OF_SLICES = tuple(name for name, method in METHODS.items() if method.solver not in (None, rigid_block))


def solve(section: Section, method: str, options: Options) -> tuple[Result, ...]:
    """One result, or with `options.by_side` one for each side. A method that does not suit raises InputError."""
    if method not in METHODS:
        raise InputError(unknown_name("method", method, METHODS))
    if section.needs_three_stages and not METHODS[method].is_of_slices:
        raise InputError(f"{method} cannot do the three stages of a drawdown; use a method of slices")
    results = _with_and_without_variable_loads(section, METHODS[method], options)
    if section.water.needs_solving:
        results = tuple(with_seepage_figures(section, result) for result in results)
    if not options.partial_factors:
        return results

    def again(side: int, changed: Section) -> Result:
        return _with_and_without_variable_loads(changed, METHODS[method], options)[side]

    return tuple(
        with_partial_factors(section, result, partial(again, side)) for side, result in enumerate(results)
    )


def _with_and_without_variable_loads(section: Section, method: Method, options: Options) -> tuple[Result, ...]:
    """Traffic at the toe of a cutting holds the slope up, but only while it is there."""
    loaded = method.analyse(section, method.name, options)
    if not any(load.variable for load in section.loads):
        return loaded
    unloaded = method.analyse(section.without_variable_loads(), method.name, options)
    return tuple(
        replace(bare, unloaded=True)
        if bare.fs and (full.fs is None or bare.fs < full.fs) and not full.failed
        else full
        for full, bare in zip(loaded, unloaded)
    )
