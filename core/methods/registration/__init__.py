"""PS in its own time, and the warp from PP time to it."""
