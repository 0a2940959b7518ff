"""A folder for each method: its settings, stages, previews and chapter of the report. Wiring only."""
