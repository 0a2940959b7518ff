"""Maps of a 3D survey."""
