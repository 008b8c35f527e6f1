"""The geotechnics. Metres, kPa, kN/m³ and degrees throughout; no QGIS, Qt or matplotlib."""
