"""The base map of a 3D survey, and the controls that step through its lines."""
