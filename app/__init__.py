"""Entry points: command line, start-up, wiring and crash log."""
