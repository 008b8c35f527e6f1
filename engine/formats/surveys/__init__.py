"""The files that ground surveys come in."""
