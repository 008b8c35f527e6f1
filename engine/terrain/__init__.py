"""Ground from contours and survey points, and the files that surveys come in."""
