"""Stochastic facies models."""
