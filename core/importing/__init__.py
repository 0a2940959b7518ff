"""Previewing, checking and changing a project's inputs, for the import dialogs."""
