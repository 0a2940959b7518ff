"""The Condition workspace: previews of conditioning on one gather, and thin-layer spectra."""
