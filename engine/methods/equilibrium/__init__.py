"""Limit equilibrium. Batches are arrays of shape (slices, surfaces), ordered from toe to head."""
