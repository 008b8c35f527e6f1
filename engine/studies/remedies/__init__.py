"""Remedies for a failing section: walls, flatter slopes and drainage, with their quantities and costs."""
