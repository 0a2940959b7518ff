"""Scenarios: their controls, their page, and their template on the crossplot."""
