"""The reflectivity of each PP profile."""
