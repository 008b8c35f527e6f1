"""The strengths or the water level at which slopes would just fail."""
