"""Picking, tracking and editing horizons, and reading sections along them."""
