"""Many solutions of one section: its rating, its remedies and its movement in an earthquake."""
