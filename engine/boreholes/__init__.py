"""Borehole logs: the files that they come in, and the strata and water between them."""
