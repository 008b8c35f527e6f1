"""Findings as the fields `warnings`, `notes` and `flags` of a layer, and back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from string import Formatter
from typing import Any

from .codes import by_name
from .finding import ACT, NOTE, Finding, distinct
from .first_release_text import finding_from_text

FINDING_FIELDS = {"warnings": str, "notes": str, "flags": str}
_LEVELS = {"warnings": ACT, "notes": NOTE}
_SEPARATOR = " | "


def finding_fields(findings: Iterable[Finding]) -> dict[str, str | None]:
    """`flags` has each code once, in the order of the texts, so that a layer can be read back."""
    ordered = sorted(distinct(findings), key=lambda finding: finding.level != ACT)
    fields = {
        name: _SEPARATOR.join(item.text.replace(_SEPARATOR, " / ") for item in ordered if item.level == level)
        for name, level in _LEVELS.items()
    }
    fields["flags"] = ",".join(dict.fromkeys(finding.code for finding in ordered))
    return {name: text or None for name, text in fields.items()}


def findings_in(fields: Mapping[str, Any]) -> tuple[Finding, ...]:
    listed = [
        (level, text)
        for name, level in _LEVELS.items()
        for text in str(fields.get(name) or "").split(_SEPARATOR)
        if text
    ]
    codes = [code for code in str(fields.get("flags") or "").split(",") if code]
    if len(codes) == len(listed):
        return tuple(Finding(code, *item) for code, item in zip(codes, listed))
    # Texts share a code, the first release wrote the layer, or the user edited it.
    return tuple(_recognised(level, text, codes) for level, text in listed)


def _recognised(level: str, text: str, codes: list[str]) -> Finding:
    """By the code whose fixed words it has the most of."""
    words = {
        name: [part[0] for part in Formatter().parse(by_name()[name].statement)]
        for name in codes
        if name in by_name()
    }
    if fitting := [name for name, parts in words.items() if all(part in text for part in parts)]:
        return Finding(max(fitting, key=lambda name: len("".join(words[name]))), level, text)
    finding = finding_from_text(text)
    return finding.as_note() if level == NOTE else finding
