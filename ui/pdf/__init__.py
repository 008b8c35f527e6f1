"""The report as a PDF, by Qt's own classes. It needs no widgets, so it may run off the main thread."""
