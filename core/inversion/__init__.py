"""From profiles to reflectivity, ray impedance and elastic properties."""
