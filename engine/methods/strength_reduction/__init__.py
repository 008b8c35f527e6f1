"""Finite elements, with the strength reduced until the slope collapses."""
