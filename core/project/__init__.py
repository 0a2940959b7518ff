"""The interpreter's whole state as one immutable value, and its settings under their survey-file keys."""
