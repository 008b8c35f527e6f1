"""What workers run, the pool, the cluster and the checkpoint. Nothing here needs QGIS."""
