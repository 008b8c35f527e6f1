"""The files that borehole logs come in."""
