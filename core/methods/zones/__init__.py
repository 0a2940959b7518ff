"""The zone for crossplots, statistics and maps."""
