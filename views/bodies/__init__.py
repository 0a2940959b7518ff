"""Panels and parameters of the stochastic facies models."""
