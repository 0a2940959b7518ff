"""From offset or angle gathers to ray-parameter gathers and constant-p profiles."""
