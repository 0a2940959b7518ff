"""3D surveys: the grid of bins, and what must be the same on all of its lines."""
