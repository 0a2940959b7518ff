"""What every subject does to traces: interpolation, filters, spectra and correlation."""
