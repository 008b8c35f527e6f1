"""What workers run, the pool and the checkpoint. Nothing here needs QGIS."""
