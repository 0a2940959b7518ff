"""Stratigraphic filtering: what layers too thin to resolve do to a spectrum (Nowak 2004, chapter 5)."""
