"""The report: one HTML file that needs no other, no script and no network."""
