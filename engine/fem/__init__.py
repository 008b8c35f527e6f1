"""Finite elements: one mesh, steady seepage on it, and strength reduction."""
