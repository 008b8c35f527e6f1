"""Layers to engine values, in metres."""
