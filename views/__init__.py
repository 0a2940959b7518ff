"""Widgets: they draw state and turn gestures into controller calls."""
