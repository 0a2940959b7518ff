"""Stages, their evaluation and their cache. It knows no concrete stage."""
