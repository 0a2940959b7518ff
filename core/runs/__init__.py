"""A run from start to end: its report, its results folder, and streaming."""
