"""Well ties and wavelets."""
