"""The open project, the shared cursor, undo and background runs. No widgets."""
