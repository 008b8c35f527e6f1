"""Text with no code."""

from ..finding import ACT, LINE, Code

UNCODED = Code(
    "uncoded",
    ACT,
    "{text}",
    meaning="Text in the warnings field that has no code: your own remark, or one from another version.",
    advice="Read it, and delete it from the field once it is dealt with.",
    step=LINE,
)
