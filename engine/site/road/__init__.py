"""From the pieces of a road to its routes and section lines."""
