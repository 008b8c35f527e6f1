"""Changes by hand to a section, in a form that its neighbours and later runs can take too."""
