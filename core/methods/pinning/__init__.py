"""An earlier result to compare with."""
