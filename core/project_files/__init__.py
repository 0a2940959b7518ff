"""Projects on disk: the saved project, the survey file and the demo."""
