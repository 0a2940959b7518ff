"""Scenarios in the wells, on the crossplot and as synthetic seismic."""
