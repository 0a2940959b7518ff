"""The section panel, its overlays and its mouse tools."""
