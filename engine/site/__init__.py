"""The road, the terrain and what lies under it."""
