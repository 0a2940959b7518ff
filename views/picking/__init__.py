"""Picking horizons: the tools, the list, flattening and attributes."""
