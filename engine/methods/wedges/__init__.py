"""Rigid wedges with inclined sides (Samadhiya and Mahesh Babu)."""
