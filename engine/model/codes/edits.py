"""Edits made in the panel."""

from ..finding import ACT, NOTE, STRATA, Code

EDITED = Code(
    "edited",
    NOTE,
    "Edited by hand on {date}: {edit}.",
    meaning="The section was changed in the panel, and its rating allows for the change.",
    step=STRATA,
)
EDITED_IN_PART = Code(
    "edited-in-part",
    NOTE,
    "This section has no place for part of the edit of {date}: {skipped}.",
    meaning="The section is in an edit's range, but lacks a soil, line or support that it changes.",
    step=STRATA,
)
EDIT_HELD_BACK = Code(
    "edit-held-back",
    ACT,
    "The edit of {date}, {edit}, is left out: {reason}.",
    meaning="An edit no longer fits the section that it was made on. Its sections are not rated adequate.",
    advice="On the panel's Edits tab, try it again or remove it.",
    step=STRATA,
)
