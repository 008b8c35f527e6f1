"""How far a slope moves in an earthquake."""
