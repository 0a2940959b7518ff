"""Well ties, log editing and wavelets."""
