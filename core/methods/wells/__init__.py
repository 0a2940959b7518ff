"""Logs, edited and placed in time."""
