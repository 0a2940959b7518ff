"""From a well's files to complete elastic logs in time: path, log edits, time-depth and overburden."""
