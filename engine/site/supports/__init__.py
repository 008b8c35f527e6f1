"""Existing supports along a road."""
