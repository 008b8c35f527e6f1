"""Ground from contours and survey points."""
