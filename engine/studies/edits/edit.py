"""An edit: changes made on one section, for a range of chainage, with a note."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...model.errors import InputError
from ...model.road import stretching_at
from ...model.section import Point, Section
from ...model.section_reading import section_from_json
from ...model.section_writing import compact_json, section_to_json
from .changes import CHANGES, Change

_DAMAGED = "its edits are cut short or were changed by hand"


def made_on(section: Section, changes: Sequence[Change]) -> tuple[Section, list[Change]]:
    """With those for which it has no place."""
    skipped = []
    for change in changes:
        new = change.made_on(section)
        skipped += [change] * (new is None)
        section = new or section
    # Read back, so that it meets every rule that a stored model must.
    return section_from_json(section_to_json(section)), skipped


def changed(section: Section, changes: Sequence[Change], is_own: bool = False) -> Section:
    """On their own section all must take. Another section takes those that concern it."""
    section, skipped = made_on(section, changes)
    if skipped and is_own:
        raise InputError(f"the section has no place for this: {summary(skipped)}")
    return section


def across(changes: Sequence[Change], skew: float, other_skew: float) -> Sequence[Change]:
    """For a line that crosses the road at another angle. What was changed is taken to run along the road."""
    scale = stretching_at(other_skew) / stretching_at(skew)
    return changes if scale == 1 else [change.stretched(scale) for change in changes]


def summary(changes: Sequence[Change]) -> str:
    return ", ".join(dict.fromkeys(change.subject for change in changes))


class Origin(NamedTuple):
    """The line that an edit was made on."""

    road: str | None
    chainage: float | None
    skew: float
    crs: str
    # On the map: its offset 0, and a point to the right of that.
    centre: Point
    right: Point


@dataclass(frozen=True)
class Edit:
    # When it was applied, in UTC. This names it, and orders it among others.
    made: str
    note: str
    origin: Origin
    # The chainages that it covers, both included. None is its own section alone.
    span: tuple[float, float] | None
    changes: tuple[Change, ...]
    # For each change, what it replaced in the section as its run had made it.
    basis: tuple[tuple[float, ...], ...]

    @property
    def title(self) -> str:
        return f"“{self.note}” ({summary(self.changes)})" if self.note else summary(self.changes)

    def covers(self, chainage: float | None) -> bool:
        return self.span is not None and chainage is not None and self.span[0] <= chainage <= self.span[1]

    def misfit(self, given: Section) -> str | None:
        """Why it does not suit its own section as a new run has made it."""
        for change, was, now in zip(self.changes, self.basis, basis_of(self.changes, given)):
            if len(was) != len(now) or (np.abs(np.subtract(was, now)) > change.TOLERANCE).any():
                return f"this run differs in what it replaced ({change.subject})"
        return None


def basis_of(changes: Sequence[Change], given: Section) -> tuple[tuple[float, ...], ...]:
    return tuple(tuple(change.basis(given)) for change in changes)


@dataclass(frozen=True)
class Edits:
    """The `edits` field of one line."""

    # Its model before any of them.
    given: str | None = None
    edits: tuple[Edit, ...] = ()
    # By `Edit.made`, why an edit is not in the model.
    held_back: dict[str, str] = field(default_factory=dict)

    def to_json(self) -> str | None:
        names = {kind: name for name, kind in CHANGES.items()}
        edits = [
            vars(edit) | {"changes": [{"change": names[type(item)], **vars(item)} for item in edit.changes]}
            for edit in self.edits
        ]
        return compact_json({"edits": edits, "held_back": self.held_back, "given": self.given}) if edits else None

    @classmethod
    def from_json(cls, text: str | None) -> Edits:
        if not text:
            return cls()
        try:
            document = json.loads(text)
            return cls(document["given"], tuple(map(_edit, document["edits"])), dict(document["held_back"]))
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise InputError(_DAMAGED) from error


def _edit(stored: dict[str, Any]) -> Edit:
    changes = tuple(CHANGES[item.pop("change")](**_tuples(item)) for item in stored["changes"])
    values = _tuples(stored)
    return Edit(**values | {"origin": Origin(*values["origin"]), "changes": changes})


def _tuples(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _tuples(item) for key, item in value.items()}
    return tuple(map(_tuples, value)) if isinstance(value, list) else value
