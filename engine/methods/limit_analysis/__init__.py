"""Kinematic limit analysis: upper bounds from a rigid rotation on a log-spiral."""
