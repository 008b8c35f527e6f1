"""How a section shakes under an accelerogram, by finite elements."""
