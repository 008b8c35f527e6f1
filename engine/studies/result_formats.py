"""Brings a stored `result` up to the present format, one format at a time."""

from __future__ import annotations

from typing import Any

from ..model.errors import InputError
from ..model.first_release_text import finding_from_text

FORMAT = 2


def upgraded(document: dict[str, Any]) -> dict[str, Any]:
    if document["format"] > FORMAT:
        raise InputError(f"the result has format {document['format']}; update Slope Corridor to read it")
    while document["format"] < FORMAT:
        document = {**_UPGRADES[document["format"]](document), "format": document["format"] + 1}
    return document


def _with_findings(document: dict[str, Any]) -> dict[str, Any]:
    """Format 1 kept each result's warnings as plain text."""
    results = [dict(result) for result in document["results"]]
    for result in results:
        result["findings"] = [finding_from_text(text).to_dict() for text in result.pop("warnings")]
    return {**document, "results": results}


_UPGRADES = {1: _with_findings}
