"""The low-frequency model: well logs carried along the structure that seismic and horizons show."""
