"""Ground heights from grids, contours and survey points."""
