"""Fields over a section: the mesh, and steady seepage on it."""
