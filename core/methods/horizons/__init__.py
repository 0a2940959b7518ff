"""Horizons as read, edited, tracked and exported."""
