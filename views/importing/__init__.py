"""The dialogs through which seismic, wells, horizons and velocities enter a project."""
