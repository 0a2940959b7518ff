"""The results against the logs and the seismic."""
