"""Reflection coefficients, impedances and rock relations. Functions broadcast over arrays."""
