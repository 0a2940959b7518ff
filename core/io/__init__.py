"""File formats: readers that convert to SI once, and writers that never leave half a file."""
