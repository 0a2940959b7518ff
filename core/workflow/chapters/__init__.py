"""The chapters of report.html. A module here is found by itself, and lists its chapters in `CHAPTERS`."""
