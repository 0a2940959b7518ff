"""Wavelets: analytic ones, estimates from the seismic alone (Lu chapter 2), and estimates at wells."""
