"""Sections of ray, elastic and converted-wave impedance, from reflectivity or from an elastic model."""
