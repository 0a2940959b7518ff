"""Faults as read, picked, found and exported."""
