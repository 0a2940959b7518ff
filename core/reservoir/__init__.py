"""From impedance to reservoir: target waveform inversion, net pay and facies models."""
