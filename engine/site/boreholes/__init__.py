"""Borehole logs, and the strata and water between them."""
