"""PS time against PP time: the S velocity above the logs, and the warp that registers the two."""
