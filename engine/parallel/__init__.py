"""Work spread over processes, safely from inside QGIS."""
