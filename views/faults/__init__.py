"""Faults in the window: on the section, in a list, and the tool that draws them."""
