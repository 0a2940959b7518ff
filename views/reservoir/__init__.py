"""The panels and controls of the target waveform inversion."""
