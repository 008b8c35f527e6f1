"""Methods that treat the sliding mass as one body."""
