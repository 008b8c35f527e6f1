"""The widgets of the section panel. They know sections and results, and nothing of layers or the map."""
