"""The interpreter's whole state as one immutable value, and the description of a parameter."""
