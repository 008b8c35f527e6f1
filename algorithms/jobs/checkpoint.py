"""Results kept as they come, so that a later run solves only what is new.

The file is an SQLite database. Each result is filed under a digest of its section's model and the settings.
"""

from __future__ import annotations

import dataclasses
import hashlib
import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...engine.model.errors import InputError
from ...engine.studies.assessment import Analysis, Assessment

FORMAT = 1
# Raise this with any change that can alter a factor, so that a corrected result is never taken from a file.
SOLVER_REVISION = 11
_APPLICATION_ID = int.from_bytes(b"SlCo", "big")
_SAVE_SECONDS = 0.5


class Checkpoint:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._unsaved: list[tuple[str, int, str]] = []
        self._saved_at = time.monotonic()
        # How many results were taken from the file, and how many of another solver's were passed over.
        self.reused = self.outdated = 0
        with self._named_errors():
            self._database = sqlite3.connect(path)
            try:
                self._prepare()
            except BaseException:
                self._database.close()
                raise

    def find(self, model: str, analysis: Analysis) -> Assessment | None:
        with self._named_errors():
            query = "SELECT revision, result FROM results WHERE digest = ?"
            row = self._database.execute(query, (_digest(model, analysis),)).fetchone()
        if row is None or row[0] != SOLVER_REVISION:
            self.outdated += row is not None
            return None
        try:
            found = Assessment.from_json(row[1], model)
        except InputError:
            return None
        self.reused += 1
        return found

    def keep(self, model: str, analysis: Analysis, assessment: Assessment) -> None:
        """A refusal is not kept: its cause, such as a lack of memory, may be gone by the next run."""
        if assessment.refusal is None:
            self._unsaved.append((_digest(model, analysis), SOLVER_REVISION, assessment.to_json(model)))
        if time.monotonic() - self._saved_at > _SAVE_SECONDS:
            self._save()

    def close(self) -> None:
        # The run's own outcome matters more than the last half second of its checkpoint.
        with suppress(InputError):
            self._save()
        self._database.close()

    def _save(self) -> None:
        with self._named_errors(), self._database:
            self._database.executemany("INSERT OR REPLACE INTO results VALUES (?, ?, ?)", self._unsaved)
        self._unsaved.clear()
        self._saved_at = time.monotonic()

    def _prepare(self) -> None:
        owner, version, tables = (
            self._database.execute(query).fetchone()[0]
            for query in ("PRAGMA application_id", "PRAGMA user_version", "SELECT count(*) FROM sqlite_master")
        )
        if not owner and not tables:
            self._database.executescript(
                f"BEGIN; PRAGMA application_id = {_APPLICATION_ID}; PRAGMA user_version = {FORMAT};"
                "CREATE TABLE results (digest TEXT PRIMARY KEY, revision INTEGER, result TEXT); COMMIT;"
            )
        elif owner != _APPLICATION_ID:
            raise InputError(f"{self._path} holds other data, and is no checkpoint. Choose another file.")
        elif version > FORMAT:
            raise InputError(f"The checkpoint {self._path} has format {version}; update Slope Corridor to use it.")

    @contextmanager
    def _named_errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise InputError(
                f"{self._path} cannot be used as a checkpoint ({error}). Choose another file."
            ) from error


def _digest(model: str, analysis: Analysis) -> str:
    return hashlib.sha256((_settings(analysis) + model).encode()).hexdigest()


@lru_cache(4)
def _settings(analysis: Analysis) -> str:
    return json.dumps(_departures(analysis), sort_keys=True)


def _departures(value: Any) -> Any:
    """Only what differs from the defaults, so that a setting added in a later release changes no digest."""
    if isinstance(value, tuple):
        return [_departures(item) for item in value]
    if not dataclasses.is_dataclass(value):
        return float(value) if isinstance(value, int) else value
    given = ((field, getattr(value, field.name)) for field in dataclasses.fields(value) if field.compare)
    return {field.name: _departures(item) for field, item in given if item != field.default}
