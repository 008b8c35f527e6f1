"""Charts, the command line and map styles."""
