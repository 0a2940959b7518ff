"""The pages of the QC workspace."""
