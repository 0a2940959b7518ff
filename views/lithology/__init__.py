"""The crossplot and the panels of the Classify workspace."""
