"""The steps from a road to its rating, shared by the main algorithm and the one for each step."""
