"""Rain soaking down vertical columns. No water passes from one column to the next."""
