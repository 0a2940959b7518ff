"""Stratigraphic filtering."""
