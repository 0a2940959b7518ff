"""The parameter dock and the controls in it."""
