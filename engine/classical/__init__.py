"""Methods that treat the sliding mass as one body, and design coefficients for simple slopes."""
