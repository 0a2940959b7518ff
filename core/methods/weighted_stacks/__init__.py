"""Weighted-stack inversion."""
