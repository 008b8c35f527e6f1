"""Searches for the critical slip surface."""
