"""Engine values to layers and files."""
