"""A section, its results and findings, and the section's own JSON."""
