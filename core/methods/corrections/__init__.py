"""Residual moveout, PS statics, attenuation and gain: measured, removed, shown and reported."""
