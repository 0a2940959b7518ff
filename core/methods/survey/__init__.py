"""The survey's files, the line that is worked on, and the line that the wells are tied on."""
