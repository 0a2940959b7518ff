"""Ray impedance, elastic impedance and their converted-wave forms."""
