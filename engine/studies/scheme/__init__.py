"""Remedies along a road, as pieces of works that could be built."""
