"""A section under rain: its factor against time, and the rain that brings failure."""
