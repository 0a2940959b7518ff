"""The project, the stage graph that turns it into results, and runs from start to end."""
