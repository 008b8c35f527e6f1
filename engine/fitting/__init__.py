"""Strength parameters from laboratory tests."""
