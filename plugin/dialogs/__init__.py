"""Our parts of Processing's dialogs."""
