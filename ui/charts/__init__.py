"""Charts, drawn with matplotlib alone, so that workers and the command line can make them."""
