"""QGIS layers to engine values and back. Units and coordinate systems are converted here, once."""
