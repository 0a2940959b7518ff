"""What processing leaves in gathers, measured and removed: residual moveout, statics, attenuation, gain."""
