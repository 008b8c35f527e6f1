"""From a road and its terrain to sections, and from their results to a rating."""
