"""The structure and the low-frequency model."""
