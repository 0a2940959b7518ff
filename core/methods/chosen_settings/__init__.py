"""The settings that differ from their defaults, for the reports."""
