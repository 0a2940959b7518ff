"""The inversion window and the zone: their control, and their limits on the section."""
