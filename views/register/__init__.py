"""The Register workspace: PP against PS, matching points, and the quality of the warp."""
