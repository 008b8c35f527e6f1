"""The kinds of works, and the forms that each is tried in."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from .berms import Berm, berm_forms
from .failing_section import FailingSection
from .nailing import Nailing, nailing_forms
from .regrading import Regrading, regrading_forms
from .replacement import Replacement, replacement_forms
from .sites import Site
from .wall_design import wall_forms
from .wall_geometry import Wall
from .works import FILL, ROCK_FILL, Form


class Kind(NamedTuple):
    forms: Callable[[Sequence[FailingSection], Sequence[Site]], Iterator[Form]]
    # With no rate for this item, the works would look cheaper than they are.
    main_item: str
    # What messages call it.
    noun: str


WALL, REGRADING, BERM, REPLACEMENT, NAILS = Wall.kind, Regrading.kind, Berm.kind, Replacement.kind, Nailing.kind
WORKS = {
    WALL: Kind(wall_forms, "geogrid", "wall"),
    REGRADING: Kind(regrading_forms, "excavation", "regrading"),
    BERM: Kind(berm_forms, FILL, "berm"),
    REPLACEMENT: Kind(replacement_forms, ROCK_FILL, "replacement"),
    NAILS: Kind(nailing_forms, "soil nail", "nailing"),
}
# It is no works at one site, and whether drains can do it is not known, so a scheme never counts on it.
DRAINAGE = "drainage"
KINDS = (WALL, REGRADING, DRAINAGE, BERM, REPLACEMENT, NAILS)
