"""Target waveform inversion and net pay."""
