"""Where a run's outputs go, and how they get there."""
