"""The pieces that panels draw with: themed plots, images, wiggles and colour bars."""
