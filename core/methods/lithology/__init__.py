"""Crossplots and facies."""
