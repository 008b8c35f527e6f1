"""One cross-section: its ground, materials, water and loads."""
