"""The changes to one section that are not yet in its layer, with undo and redo."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.model.section import Section
from ...engine.studies.edits.changes import Change
from ...engine.studies.edits.edit import changed


class Draft:
    def __init__(self, given: Section) -> None:
        self.given = given
        self._states: list[tuple[tuple[Change, ...], Section]] = [((), given)]
        self._place = 0

    @property
    def changes(self) -> tuple[Change, ...]:
        return self._states[self._place][0]

    @property
    def section(self) -> Section:
        return self._states[self._place][1]

    @property
    def can_undo(self) -> bool:
        return self._place > 0

    @property
    def can_redo(self) -> bool:
        return self._place < len(self._states) - 1

    def become(self, changes: Sequence[Change]) -> None:
        """As one step. It raises, and stays as it was, if they make an impossible section."""
        section = changed(self.given, changes, is_own=True) if changes else self.given
        if section != self.section:
            self._place += 1
            self._states[self._place :] = [(tuple(changes) if section != self.given else (), section)]

    def step(self, by: int) -> None:
        self._place = min(max(self._place + by, 0), len(self._states) - 1)
