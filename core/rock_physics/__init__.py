"""Rock that no well has, made from rock that one has: fluids, minerals, substitution and its seismic look."""
